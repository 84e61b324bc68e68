<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
 <teiHeader>
  <fileDesc>
   <titleStmt><title>Two Latin sentences</title></titleStmt>
   <publicationStmt><p>An example for the manual.</p></publicationStmt>
   <sourceDesc><p>Made up.</p></sourceDesc>
  </fileDesc>
  <encodingDesc>
   <listPrefixDef>
    <prefixDef ident="tag" matchPattern="(.+)" replacementPattern="tags.xml#$1"/>
   </listPrefixDef>
  </encodingDesc>
 </teiHeader>
 <text>
  <body>
   <p>
    <s><w ana="tag:Nns">Filia</w> <w ana="tag:Ngp">nautarum</w> <w ana="tag:V3s">cantat</w></s>
    <s><w xml:id="w4">Naves</w> <w xml:id="w5">piratarum</w> <w xml:id="w6">veniunt</w></s>
   </p>
   <linkGrp>
    <link target="#w4 tag:Nnp"/>
    <link target="#w5 tag:Ngp"/>
    <link target="#w6 tag:V3p"/>
   </linkGrp>
  </body>
 </text>
</TEI>
