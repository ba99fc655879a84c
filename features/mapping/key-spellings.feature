Feature: One key in several spellings

  Values that the database holds as one key identify one object, which get finds with no query. Values that it holds
  apart never do. Where only a collation could tell, the session asks the database.

  Background:
    Given these models:
      """js
      const keyed = (table, type) => registry.model(table, { id: type.primaryKey() });
      const custom = (stored, toDatabase, fromDatabase) => t.custom(stored, { toDatabase, fromDatabase });
      const Big = untyped(keyed("bigs", t.bigint()));
      const Price = untyped(keyed("prices", t.decimal(12, 2)));
      const Flag = untyped(keyed("flags", t.boolean()));
      const Token = untyped(keyed("tokens", custom(t.uuid(), (box) => box.text, (text) => ({ text }))));
      const Code = untyped(keyed("codes", custom(t.integer(), (text) => parseInt(text), (n) => n + "th")));
      const Word = untyped(registry.model("words", { id: t.integer().primaryKey(), word: t.varchar(20), n: t.integer().nullable() }));
      const saved = async (Model, ...keys) => {
        const objects = keys.map((id) => session.add(new Model({ id })));
        await session.flush();
        return objects;
      };
      const found = (Model, ...keys) => Promise.all(keys.map((key) => session.get(Model, key)));
      """
    And writes to "bigs, prices, flags, tokens, codes, words" are expected

  Scenario: Numbers, booleans and custom types identify by what is stored
    Given bigs is `await saved(Big, 2n ** 53n - 1n, 2n ** 53n, 2n ** 53n + 1n, 1n - 2n ** 53n, -(2n ** 53n), -(2n ** 53n) - 1n)`
    And prices is `await saved(Price, "100", "1", "10.50", "10.05", "-1", "0")`
    And others is `[await saved(Flag, true, false), await saved(Code, "1th", "2th"), await saved(Token, { text: "0190a1b2-0000-7000-8000-00000000000f" })]`
    When I run:
      """js
      return [
        await found(Big, 2 ** 53 - 1, 2n ** 53n, 2n ** 53n + 1n, 1 - 2 ** 53, -(2n ** 53n), -(2n ** 53n) - 1n),
        await found(Price, "100.0", 1, "10.5", 10.05, "-1.00", 0),
        await found(Flag, true, false),
        await found(Code, "1st", "2nd"),
        await found(Token, { text: "0190A1B2-0000-7000-8000-00000000000F" }),
      ];
      """
    Then the result is `[bigs, prices, ...others]`
    And no SQL was sent
    And `await session.query(Token).all()` is `others[2]`

  @requires:exactTextEquality
  Scenario: A bulk update asks the database about text that some collation would take for the same
    Given I run:
      """js
      const words = ["Straße", "æther", "œuvre", "søn", "đak", "ðor", "łuk", "ılık", "カナ", "café", "a-b c", "x07", "y100"];
      session.addAll(words.map((word, id) => new Word({ id, word })));
      await session.flush();
      const asks = async (word) => {
        const from = sent().length;
        await session.query(Word).filterBy({ word }).update({ n: 1 });
        return sent().slice(from).some(({ kind, sql }) => kind === "SELECT" || /returning/i.test(sql));
      };
      const asked = async (...given) => {
        const answers = [];
        for (const word of given) if (await asks(word)) answers.push(word);
        return answers;
      };
      const alike = ["STRASSE", "strase", "aether", "oeuvre", "son", "dak", "dor", "luk", "ilik", "かな", "ｶﾅ", "CAFE", "abc", "x7", "x007", "Y100"];
      """
    When I run `asked(...alike, "strae", "ther", "uvre", "sn", "ak", "or", "uk", "lk", "かに", "caf", "x70", "y10", "y1", "")`
    Then the result is `alike`
