import assert from "node:assert/strict";
import { describe, it } from "node:test";
import fc from "fast-check";
import { formatDecimal, isFormatted, parseDecimal } from "./decimal.js";
import { sqlType } from "./sql-type.js";
import { formatTimestamp, readUsualTimestamp } from "./timestamp-text.js";
import { checkerFor, toStored } from "./values.js";

const SEEDED = { seed: 1, numRuns: 2000 };
const dates = (from: string): fc.Arbitrary<Date> =>
  fc.date({ min: new Date(from), max: new Date("9999-12-31T23:59:59.999Z"), noInvalidDate: true });

describe("the short cuts for usual values agree with the long way", () => {
  it("in writing a timestamp", () => {
    const agrees = (date: Date): void =>
      assert.equal(formatTimestamp(date), date.toISOString().slice(0, 23).replace("T", " "));
    fc.assert(fc.property(dates("0001-01-01"), agrees), SEEDED);
  });

  it("in reading one, with its trailing zeros or without", () => {
    const agrees = (date: Date): void => {
      const text = formatTimestamp(date);
      for (const each of [text, `${text.replace(/0{1,3}$/, "").replace(/\.$/, "")}+00`])
        assert.equal(readUsualTimestamp(each), text.includes("-02-29") ? NaN : date.getTime());
    };
    fc.assert(fc.property(dates("0001-01-01"), agrees), SEEDED);
  });

  it("in leaving alone a timestamp that is unusual or wrong", () => {
    const days = ["2021-02-29", "2021-04-31", "2021-13-01", "2021-00-01", "2021-01-00", "2o21-01-01"];
    const times = [
      "24:00:00",
      "00:60:00",
      "00:00:60",
      "00:00",
      "00:00:0",
      "00:00:00.",
      "00:00:00.1234x",
      "00:00:00+01",
    ];
    for (const text of [...days.map((day) => `${day} 00:00:00`), ...times.map((time) => `2021-01-01 ${time}`)])
      assert.equal(readUsualTimestamp(text), NaN, text);
  });

  it("in checking a value", () => {
    const outcome = (check) => {
      try {
        return check();
      } catch (error) {
        return error.message;
      }
    };
    const types = [sqlType("integer"), sqlType("boolean"), sqlType("text"), sqlType("varchar", { length: 2 })];
    const edges = fc.constantFrom(-0, 2 ** 31, -(2 ** 31), 0.5, NaN, "\ud83d", "🙂🙂", "abc", null, undefined, 1n);
    const agrees = (type, value, storing) =>
      assert.equal(
        outcome(() => checkerFor(type, storing, "it")(value)),
        outcome(() => toStored(type, value, storing, "it")),
      );
    fc.assert(fc.property(fc.constantFrom(...types), fc.oneof(edges, fc.jsonValue()), fc.boolean(), agrees), SEEDED);
  });

  it("in passing a decimal that is formatted already", () => {
    const texts = fc.string({ unit: fc.constantFrom(..."00159.-e"), maxLength: 6 });
    const agrees = (text: string, scale: number, room: number): void => {
      if (!isFormatted(text, scale, scale + room)) return;
      const digits = parseDecimal(text)!;
      assert.equal(formatDecimal(digits, scale), text);
      assert.ok(digits.whole.length <= room && digits.fraction.length <= scale);
    };
    fc.assert(fc.property(texts, fc.nat(2), fc.nat(4), agrees), SEEDED);
    assert.ok(isFormatted("12.50", 2, 4));
  });
});
