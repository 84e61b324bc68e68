<?xml version="1.0" encoding="UTF-8"?>
<div xmlns="http://www.tei-c.org/ns/1.0">
 <head>A few tags for Latin</head>
 <fLib>
  <f xml:id="noun" name="Category"><symbol value="Noun"/></f>
  <f xml:id="verb" name="Category"><symbol value="Verb"/></f>
  <f xml:id="nom" name="Case"><symbol value="nominative"/></f>
  <f xml:id="gen" name="Case"><symbol value="genitive"/></f>
  <f xml:id="sg" name="Number"><symbol value="singular"/></f>
  <f xml:id="pl" name="Number"><symbol value="plural"/></f>
  <f xml:id="third" name="Person"><numeric value="3"/></f>
 </fLib>
 <fvLib>
  <fs xml:id="Nns" feats="#noun #nom #sg"/>
  <fs xml:id="Nnp" feats="#noun #nom #pl"/>
  <fs xml:id="Ngs" feats="#noun #gen #sg"/>
  <fs xml:id="Ngp" feats="#noun #gen #pl"/>
  <fs xml:id="V3s" feats="#verb #third #sg"/>
  <fs xml:id="V3p" feats="#verb #third #pl"/>
 </fvLib>
</div>
