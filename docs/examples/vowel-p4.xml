<fs type="long vowel">
 <f name="round"><plus/></f>
 <f name="height"><sym value="low" rel="ne"/></f>
 <f name="length"><msr value="120" unit="ms" rel="ge"/></f>
 <f name="spellings" org="set"><str>oo</str><str>ou</str></f>
 <f name="tone"><none/></f>
</fs>
