<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE LexicalResource SYSTEM "WN-LMF-1.1.dtd">
<LexicalResource xmlns:dc="https://globalwordnet.github.io/schemas/dc/">
  <Lexicon id="m" label="Made-up Wordnet" language="en" version="1">
    <LexicalEntry id="m-wheedle-v">
      <Lemma writtenForm="wheedle" partOfSpeech="v"><Pronunciation>'wi.dl</Pronunciation></Lemma>
      <Sense id="m-wheedle__2.32.07.." synset="m-1-v" subcat="object-inf">
        <SenseRelation relType="derivation" target="m-wheedler__1.18.07.."/>
        <Count>4</Count>
      </Sense>
      <Sense id="m-wheedle__2.38.07.." synset="m-2-v" subcat="bare"/>
    </LexicalEntry>
    <LexicalEntry id="m-sweet_talk-v">
      <Lemma writtenForm="sweet talk" partOfSpeech="v"/>
      <Sense id="m-sweet_talk__2.32.07.." synset="m-1-v" subcat="object-inf"/>
    </LexicalEntry>
    <LexicalEntry id="m-wheedler-n">
      <Lemma writtenForm="wheedler" partOfSpeech="n"/>
      <Sense id="m-wheedler__1.18.07.." synset="m-3-n"/>
    </LexicalEntry>
    <LexicalEntry id="m-grue-n">
      <Lemma writtenForm="grue" partOfSpeech="n"/>
      <Form writtenForm="gruen"/>
      <Sense id="m-grue__1.05.07.." synset="m-4-n"/>
    </LexicalEntry>
    <Synset id="m-1-v" partOfSpeech="v" lexfile="verb.communication" members="m-sweet_talk-v m-wheedle-v">
      <Definition>win over with soft words</Definition>
      <Example>"He wheedled her to stay at the café"</Example>
    </Synset>
    <Synset id="m-2-v" partOfSpeech="v" lexfile="verb.motion"><Definition>creep along</Definition></Synset>
    <Synset id="m-3-n" partOfSpeech="n" lexfile="noun.person">
      <Definition>one who wins others over</Definition>
      <SynsetRelation relType="hypernym" target="m-4-n"/>
    </Synset>
    <Synset id="m-4-n" partOfSpeech="n" lexfile="noun.animal"><Definition>a cave beast</Definition></Synset>
    <SyntacticBehaviour id="object-inf" subcategorizationFrame="Somebody ----s somebody to INFINITIVE"/>
    <SyntacticBehaviour id="bare" subcategorizationFrame="Somebody ----s"/>
  </Lexicon>
</LexicalResource>
