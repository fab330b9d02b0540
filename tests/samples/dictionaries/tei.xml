<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader><fileDesc><titleStmt><title>A made-up dictionary</title></titleStmt></fileDesc></teiHeader>
  <text><body>
    <entry xml:id="coax" xml:lang="en">
      <form type="lemma"><orth>coax</orth><pron>/kouks/</pron></form>
      <gramGrp><gram type="pos">verb</gram><gram type="valency">T1</gram></gramGrp>
      <sense n="1">
        <gramGrp><gram type="valency">V3</gram></gramGrp>
        <def>to win over, as in a café</def>
        <cit type="example"><quote>They coaxed him to sing</quote></cit>
      </sense>
      <sense n="2"><usg>rare</usg><def>to nurse a fire</def><xr type="related"><ref>stoke</ref></xr></sense>
      <entry type="relatedEntry">
        <form type="lemma"><orth>coax out</orth></form>
        <gramGrp><gram type="pos">phrasal verb</gram><gram type="valency">T1</gram></gramGrp>
        <sense><def>to draw out gently</def></sense>
      </entry>
    </entry>
    <entry type="mainEntry">
      <entry type="homonymicEntry" n="I">
        <form type="lemma"><orth>grue</orth></form>
        <form type="inflected"><gramGrp><gram type="number">plural</gram></gramGrp><orth>gruen</orth></form>
        <gramGrp><gram type="pos" norm="NOUN">sb.</gram></gramGrp>
        <sense n="1"><sense n="a"><def>a cave beast</def></sense><sense n="b"><def>its hide</def></sense></sense>
      </entry>
      <entry type="homonymicEntry">
        <form type="lemma"><orth>grue<hi rend="sup">2</hi></orth></form>
        <gramGrp><gram type="pos">noun</gram><gram type="valency">uncountable</gram></gramGrp>
        <sense n="1"><def>thin ice</def></sense>
      </entry>
    </entry>
    <entry>
      <form><orth>doze</orth></form>
      <gramGrp><pos>v.</pos><subc>intr.</subc></gramGrp>
      <def>to sleep lightly</def>
    </entry>
  </body></text>
</TEI>
