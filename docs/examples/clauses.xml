<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
 <teiHeader>
  <fileDesc>
   <titleStmt><title>Clauses and their declaration</title></titleStmt>
   <publicationStmt><p>Part of Workbench.</p></publicationStmt>
   <sourceDesc><p>Written for the manual.</p></sourceDesc>
  </fileDesc>
  <encodingDesc>
   <fsdDecl>
    <fsDecl type="clause">
     <fDecl name="form">
      <vRange><vAlt><symbol value="finite"/><symbol value="base"/><symbol value="gerund"/></vAlt></vRange>
     </fDecl>
     <fDecl name="inverted">
      <vRange><vAlt><binary value="true"/><binary value="false"/></vAlt></vRange>
      <vDefault><binary value="false"/></vDefault>
     </fDecl>
     <fDecl name="person"><vRange><numeric value="1" max="3" trunc="true"/></vRange></fDecl>
     <fsConstraints>
      <cond>
       <fs><f name="inverted"><binary value="true"/></f></fs>
       <then/>
       <fs><f name="form"><symbol value="finite"/></f></fs>
      </cond>
     </fsConstraints>
    </fsDecl>
   </fsdDecl>
  </encodingDesc>
 </teiHeader>
 <text>
  <body>
   <p>
    <fs xml:id="question" type="clause">
     <f name="inverted"><binary value="true"/></f>
     <f name="person"><numeric value="2"/></f>
    </fs>
    <fs xml:id="nonfinite" type="clause">
     <f name="form"><vNot><symbol value="finite"/></vNot></f>
    </fs>
    <fs xml:id="others" type="clause">
     <f name="person"><vNot><numeric value="1"/></vNot></f>
    </fs>
    <fs xml:id="muddled" type="clause">
     <f name="inverted"><binary value="true"/></f>
     <f name="form"><symbol value="gerund"/></f>
     <f name="person"><numeric value="4"/></f>
     <f name="from"><symbol value="base"/></f>
    </fs>
   </p>
  </body>
 </text>
</TEI>
