<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
 <teiHeader>
  <fileDesc>
   <titleStmt><title>Feature co-occurrence restrictions for the gpsg grammar</title></titleStmt>
   <publicationStmt><p>Part of Workbench.</p></publicationStmt>
   <sourceDesc><p>In the manner of Gazdar, Klein, Pullum and Sag (1985).</p></sourceDesc>
  </fileDesc>
 </teiHeader>
 <fsdDecl>
  <fLib>
   <f xml:id="auxiliary" name="AUX"><binary value="true"/></f>
   <f xml:id="finite" name="VFORM"><symbol value="finite"/></f>
  </fLib>
  <fvLib>
   <vAlt xml:id="boolean"><binary value="true"/><binary value="false"/></vAlt>
   <fs xml:id="third-singular">
    <f name="PERSON"><symbol value="third"/></f>
    <f name="NUMBER"><symbol value="singular"/></f>
   </fs>
  </fvLib>

  <fsDecl type="agreement">
   <fDecl name="PERSON">
    <vRange><vAlt><symbol value="first"/><symbol value="second"/><symbol value="third"/></vAlt></vRange>
   </fDecl>
   <fDecl name="NUMBER">
    <vRange><vAlt><symbol value="singular"/><symbol value="plural"/></vAlt></vRange>
   </fDecl>
  </fsDecl>

  <fsDecl type="head">
   <fDecl name="AGR"><vRange><fs type="agreement"/></vRange></fDecl>
   <fDecl name="CASE">
    <vRange><vAlt><symbol value="nominative"/><symbol value="accusative"/></vAlt></vRange>
   </fDecl>
  </fsDecl>

  <fsDecl type="noun" baseTypes="head">
   <fDecl name="BARE"><vRange><vAlt copyOf="#boolean"/></vRange></fDecl>
   <fDecl name="COUNT"><vRange><vAlt copyOf="#boolean"/></vRange></fDecl>
   <fsConstraints>
    <cond n="a count noun without a determiner is plural">
     <fs><f name="BARE"><binary value="true"/></f><f name="COUNT"><binary value="true"/></f></fs>
     <then/>
     <fs><f name="AGR"><fs><f name="NUMBER"><symbol value="plural"/></f></fs></f></fs>
    </cond>
   </fsConstraints>
  </fsDecl>

  <fsDecl type="verb" baseTypes="head">
   <fDecl name="VFORM">
    <vRange><vAlt><symbol value="finite"/><symbol value="base"/><symbol value="participle"/></vAlt></vRange>
   </fDecl>
   <fDecl name="ENDING">
    <vRange><vAlt><symbol value="no-ending"/><symbol value="s-ending"/><symbol value="ing-ending"/></vAlt></vRange>
   </fDecl>
   <fDecl name="AUX"><vRange><vAlt copyOf="#boolean"/></vRange></fDecl>
   <fDecl name="MODAL"><vRange><vAlt copyOf="#boolean"/></vRange></fDecl>
   <fDecl name="INV"><vRange><vAlt copyOf="#boolean"/></vRange></fDecl>
   <fDecl name="NEG"><vRange><vAlt copyOf="#boolean"/></vRange></fDecl>
   <fsConstraints>
    <cond n="only a finite auxiliary comes before its subject">
     <fs><f name="INV"><binary value="true"/></f></fs>
     <then/>
     <fs feats="#auxiliary #finite"/>
    </cond>
    <cond n="only a finite auxiliary is followed by not">
     <fs><f name="NEG"><binary value="true"/></f></fs>
     <then/>
     <fs feats="#auxiliary #finite"/>
    </cond>
    <cond n="a modal is finite">
     <fs><f name="MODAL"><binary value="true"/></f></fs>
     <then/>
     <fs feats="#finite"/>
    </cond>
    <bicond n="finite verbs, and no others, have nominative subjects">
     <fs feats="#finite"/>
     <iff/>
     <fs><f name="CASE"><symbol value="nominative"/></f></fs>
    </bicond>
    <bicond n="participles, and no others, end in -ing">
     <fs><f name="VFORM"><symbol value="participle"/></f></fs>
     <iff/>
     <fs><f name="ENDING"><symbol value="ing-ending"/></f></fs>
    </bicond>
    <cond n="a verb in -s is finite and third person singular">
     <fs><f name="ENDING"><symbol value="s-ending"/></f></fs>
     <then/>
     <fs feats="#finite"><f name="AGR" fVal="#third-singular"/></fs>
    </cond>
    <cond n="a finite verb without an ending is not third person singular">
     <fs feats="#finite"><f name="ENDING"><symbol value="no-ending"/></f></fs>
     <then/>
     <fs><f name="AGR"><vNot><fs copyOf="#third-singular"/></vNot></f></fs>
    </cond>
   </fsConstraints>
  </fsDecl>
 </fsdDecl>
</TEI>
