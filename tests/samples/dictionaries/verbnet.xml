<!DOCTYPE VNCLASS SYSTEM "vn_class-3.dtd">
<VNCLASS ID="made-up-1">
  <MEMBERS>
    <MEMBER name="sneeze" wn="sneeze%2:29:00"/>
    <MEMBER name="yawn" wn="?yawn%2:29:00"/>
    <MEMBER name="café" wn=""/>
  </MEMBERS>
  <FRAMES>
    <FRAME><SYNTAX><NP value="Agent"/><VERB/><PREP value="beside beneath"/><NP value="Place"/></SYNTAX></FRAME>
  </FRAMES>
  <SUBCLASSES>
    <VNSUBCLASS ID="made-up-1-1">
      <MEMBERS><MEMBER name="snore" wn="snore%2:29:00"/></MEMBERS>
      <FRAMES>
        <FRAME><SYNTAX>
          <NP value="Agent"/><VERB/><NP value="Recipient"/>
          <NP value="Topic"><SYNRESTRS><SYNRESTR Value="+" type="sc_to_inf"/></SYNRESTRS></NP>
        </SYNTAX></FRAME>
      </FRAMES>
    </VNSUBCLASS>
  </SUBCLASSES>
</VNCLASS>
