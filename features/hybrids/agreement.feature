Feature: An object computes what the database would

  A hybrid has one value, whether the database computes it from a row or the library from an object. Where databases
  would differ, or a value cannot be exact, the object does not guess. The row's values are in fixtures/computing.ts.

  Background:
    Given the "computing" models

  Scenario: Integers are computed exactly, and divide towards zero
    Then `await agreed(engine, (c) => c.seven.plus(c.minusTwo).times(3).minus(1))` is `14`
    And `await agreed(engine, (c) => c.seven.quotient(c.minusTwo))` is `-3`
    And `await agreed(engine, (c) => c.seven.negated().modulo(4))` is `-3`
    And `await agreed(engine, (c) => c.seven.quotient(0))` is `null`
    And `await agreed(engine, (c) => c.seven.modulo(0))` is `null`
    And `await agreed(engine, (c) => c.seven.dividedBy(c.minusTwo))` is `-3.5`
    And `await agreed(engine, (c) => c.seven.dividedBy(0))` is `null`
    And `await agreed(engine, (c) => c.seven.plus(c.none))` is `null`
    And `await agreed(engine, (c) => c.big.plus(c.seven))` is `9007199254741000n`
    And `await agreed(engine, (c) => c.big.negated())` is `-9007199254740993n`
    And `await agreed(engine, (c) => c.big.quotient(10n))` is `900719925474099n`
    And `await agreed(engine, (c) => func.abs(c.minusTwo))` is `2`
    And `await agreed(engine, (c) => func.abs(c.seven))` is `7`
    And `await agreed(engine, (c) => func.abs(c.big.negated()))` is `9007199254740993n`
    And `await agreed(engine, (c) => func.round(c.seven))` is `7`
    And `onObject((c) => c.big.times(c.big))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => c.seven.times(2147483647).times(2147483647))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"

  Scenario: Decimals keep their scale, and halves round away from zero
    Then `await agreed(engine, (c) => c.price.plus(c.debt))` is `"12.375"`
    And `await agreed(engine, (c) => c.price.minus(c.debt))` is `"12.625"`
    And `await agreed(engine, (c) => c.debt.minus(c.seven))` is `"-7.125"`
    And `await agreed(engine, (c) => c.price.times(c.debt))` is `"-1.56250"`
    And `await agreed(engine, (c) => c.price.dividedBy(3))` is `"4.166667"`
    And `await agreed(engine, (c) => c.debt.dividedBy(c.price))` is `"-0.0100000"`
    And `await agreed(engine, (c) => c.price.negated().dividedBy("0.7"))` is `"-17.857143"`
    And `await agreed(engine, (c) => c.price.dividedBy(0))` is `null`
    And `await agreed(engine, (c) => c.debt.negated())` is `"0.125"`
    And `await agreed(engine, (c) => func.abs(c.debt))` is `"0.125"`
    And `await agreed(engine, (c) => func.abs(c.price))` is `"12.50"`
    And `await agreed(engine, (c) => func.round(c.debt, 2))` is `"-0.13"`
    And `await agreed(engine, (c) => func.round(c.price, 0))` is `"13"`
    And `await agreed(engine, (c) => func.round(c.price, 3))` is `"12.500"`

  Scenario: Floats are computed as 64-bit numbers
    Then `await agreed(engine, (c) => c.ratio.plus(c.seven))` is `9.25`
    And `await agreed(engine, (c) => c.ratio.minus(0.5))` is `1.75`
    And `await agreed(engine, (c) => c.ratio.times(c.minusTwo))` is `-4.5`
    And `await agreed(engine, (c) => c.ratio.dividedBy(0.5))` is `4.5`
    And `await agreed(engine, (c) => c.ratio.dividedBy(0))` is `null`
    And `await agreed(engine, (c) => c.ratio.plus(c.price))` is `14.75`
    And `await agreed(engine, (c) => c.ratio.negated())` is `-2.25`
    And `await agreed(engine, (c) => func.abs(c.ratio.negated()))` is `2.25`
    And `onObject((c) => c.ratio.times(0), { ratio: -1 })` is `0`
    And `onObject((c) => c.ratio.plus(1), { ratio: 2 ** 53 - 2 })` is `9007199254740991`
    And `onObject((c) => c.ratio.plus(0.5), { ratio: 2 ** 60 })` is `1152921504606847000`
    And `onObject((c) => c.ratio.dividedBy(2), { ratio: 2 ** 60 })` is `576460752303423500`
    And `onObject((c) => c.ratio.plus(1), { ratio: 2 ** 53 })` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => c.ratio.dividedBy(0.1), { ratio: 1e308 })` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => func.round(c.ratio))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"

  Scenario: Numbers of any two types compare by value
    Then `await agreed(engine, (/** @type {any} */ c) => c.price.gt(c.seven))` is `true`
    And `await agreed(engine, (c) => c.price.le("12.5"))` is `true`
    And `await agreed(engine, (c) => c.price.lt("12.5"))` is `false`
    And `await agreed(engine, (/** @type {any} */ c) => c.debt.ge(c.minusTwo))` is `true`
    And `await agreed(engine, (c) => c.debt.lt(c.price))` is `true`
    And `await agreed(engine, (c) => c.big.gt(9007199254740992n))` is `true`
    And `await agreed(engine, (/** @type {any} */ c) => c.big.eq(c.seven))` is `false`
    And `await agreed(engine, (c) => c.ratio.lt(c.seven))` is `true`
    And `await agreed(engine, (/** @type {any} */ c) => c.ratio.ge(c.price))` is `false`
    And `await agreed(engine, (c) => c.ratio.ne(2.25))` is `false`
    And `await agreed(engine, (c) => c.seven.between(7, 7))` is `true`
    And `await agreed(engine, (c) => c.seven.between(8, 9))` is `false`
    And `onObject((/** @type {any} */ c) => c.ratio.lt(c.big), { big: 3n })` is `true`
    And `onObject((/** @type {any} */ c) => c.ratio.lt(c.big))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"

  Scenario: Dates, times, booleans, UUIDs and bytes compare by value
    Then `await agreed(engine, (c) => c.day.lt("2024-03-01"))` is `true`
    And `await agreed(engine, (c) => c.day.gt("2024-02-29"))` is `false`
    And `await agreed(engine, (c) => c.day.ge("2024-02-29"))` is `true`
    And `await agreed(engine, (c) => c.day.gt("2023-12-31"))` is `true`
    And `await agreed(engine, (c) => c.clock.lt("10:20:30"))` is `false`
    And `await agreed(engine, (c) => c.clock.lt("10:20:30.5"))` is `true`
    And `await agreed(engine, (c) => c.moment.lt(new Date("2024-03-01")))` is `true`
    And `await agreed(engine, (c) => c.moment.eq(row.moment))` is `true`
    And `await agreed(engine, (c) => c.moment.gt(row.moment))` is `false`
    And `await agreed(engine, (c) => c.yes.gt(false))` is `true`
    And `await agreed(engine, (c) => c.yes.ne(true))` is `false`
    And `await agreed(engine, (c) => c.uuid.eq(row.uuid.toUpperCase()))` is `true`
    And `await agreed(engine, (c) => c.uuid.ne(row.uuid))` is `false`
    And `await agreed(engine, (c) => c.bytes.eq(new Uint8Array([1, 2])))` is `true`
    And `await agreed(engine, (c) => c.bytes.eq(new Uint8Array([1, 3])))` is `false`
    And `await agreed(engine, (c) => c.mood.ne("glad"))` is `true`
    And `onObject((c) => c.mood.lt("glad"))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => c.uuid.lt(row.uuid))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => c.bytes.lt(row.bytes))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"

  Scenario: Null is unknown, except to the tests that ask for it
    Then `await agreed(engine, (c) => c.none.eq(c.seven))` is `null`
    And `await agreed(engine, (c) => c.seven.ne(c.none))` is `null`
    And `await agreed(engine, (c) => c.none.isNull())` is `true`
    And `await agreed(engine, (c) => c.seven.isNull())` is `false`
    And `await agreed(engine, (c) => c.none.isNotNull())` is `false`
    And `await agreed(engine, (c) => c.seven.isNotNull())` is `true`
    And `await agreed(engine, (c) => c.none.isDistinctFrom(c.seven))` is `true`
    And `await agreed(engine, (c) => c.seven.isDistinctFrom(7))` is `false`
    And `await agreed(engine, (c) => c.seven.isDistinctFrom(null))` is `true`
    And `await agreed(engine, (c) => c.none.isNotDistinctFrom(c.none))` is `true`
    And `await agreed(engine, (c) => c.seven.isNotDistinctFrom(8))` is `false`
    And `await agreed(engine, (c) => not(c.none.gt(1)))` is `null`
    And `await agreed(engine, (c) => and(c.none.gt(1), c.yes))` is `null`
    And `await agreed(engine, (c) => and(c.none.gt(1), not(c.yes)))` is `false`
    And `await agreed(engine, (c) => or(c.none.gt(1), c.yes))` is `true`
    And `await agreed(engine, (c) => or(not(c.yes), c.none.gt(1)))` is `null`
    And `await agreed(engine, (c) => func.coalesce(c.none, c.seven, 1))` is `7`
    And `await agreed(engine, (/** @type {any} */ c) => func.coalesce(c.none, c.price))` is `"12.50"`
    And `await agreed(engine, (/** @type {any} */ c) => func.coalesce(c.seven, c.debt))` is `"7.000"`
    And `await agreed(engine, (c) => func.coalesce(c.seven, c.ratio))` is `7`
    And `await agreed(engine, (/** @type {any} */ c) => func.coalesce(c.none, c.big))` is `9007199254740993n`
    And `await agreed(engine, (c) => func.nullif(c.seven, 7))` is `null`
    And `await agreed(engine, (c) => func.nullif(c.seven, c.none))` is `7`
    And `await agreed(engine, (c) => caseWhen([[c.none.gt(1), 1], [not(c.yes), 2], [c.yes, 3]], 4))` is `3`
    And `await agreed(engine, (c) => caseWhen([[not(c.yes), c.price]], c.seven))` is `"7.00"`
    And `await agreed(engine, (c) => caseWhen([[not(c.yes), 1]]))` is `null`
    And `await agreed(engine, (c) => caseWhen([[c.yes, null]], c.seven))` is `null`

  Scenario: A list or a tuple is tested member by member
    Then `await agreed(engine, (c) => c.seven.in([1, 7]))` is `true`
    And `await agreed(engine, (c) => c.seven.notIn([1, 7]))` is `false`
    And `await agreed(engine, (/** @type {any} */ c) => c.seven.in([1, null]))` is `null`
    And `await agreed(engine, (c) => c.seven.notIn([1, 2]))` is `true`
    And `await agreed(engine, (c) => c.none.in([1]))` is `null`
    And `await agreed(engine, (c) => c.seven.in([c.minusTwo, c.seven]))` is `true`
    And `await agreed(engine, (c) => c.seven.in([c.minusTwo, c.id]))` is `false`
    And `await agreed(engine, (c) => c.seven.notIn([c.minusTwo, c.none]))` is `null`
    And `await agreed(engine, (c) => c.price.in(["12.5"]))` is `true`
    And `await agreed(engine, (c) => tuple(c.seven, c.id).eq(tuple(literal(7), literal(1))))` is `true`
    And `await agreed(engine, (c) => tuple(c.seven, c.id).eq(tuple(literal(7), literal(2))))` is `false`
    And `await agreed(engine, (c) => tuple(c.seven, c.id).ne(tuple(literal(7), literal(2))))` is `true`
    And `await agreed(engine, (c) => tuple(c.seven, c.id).ne(tuple(literal(7), literal(1))))` is `false`
    And `onObject((c) => c.seven.in(select(literal(7))))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => tuple(c.seven, c.id).lt(tuple(literal(7), literal(2))))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"

  Scenario: Functions of text count characters
    Then `await agreed(engine, (c) => func.lower(c.word))` is `" ab c "`
    And `await agreed(engine, (c) => func.upper(c.word))` is `" AB C "`
    And `await agreed(engine, (c) => func.trim(c.word))` is `"Ab c"`
    And `await agreed(engine, (c) => func.length(c.word.concat("😀")))` is `7`
    And `await agreed(engine, (c) => func.substr(c.word, 2, 2))` is `"Ab"`
    And `await agreed(engine, (c) => func.substr(c.word, 1, 0))` is `""`
    And `await agreed(engine, (c) => func.substr(c.word, 3))` is `"b c "`
    And `await agreed(engine, (c) => func.substr(c.word, 9))` is `""`
    And `await agreed(engine, (c) => func.replace(c.word, " ", "--"))` is `"--Ab--c--"`
    And `await agreed(engine, (c) => func.replace(c.word, "", "x"))` is `" Ab c "`
    And `await agreed(engine, (c) => func.replace(c.blank, "a", "b"))` is `null`
    And `await agreed(engine, (c) => c.word.concat(c.digits))` is `" Ab c -42"`
    And `await agreed(engine, (c) => c.word.concat(c.blank))` is `null`
    And `onObject((c) => func.trim(c.word), { word: "  \ta  b\t  " })` is `"\ta  b\t"`
    And `onObject((c) => func.substr(c.word, 2, 1), { word: "😀é😀" })` is `"é"`
    And `onObject((c) => func.upper(c.word), { word: "é" })` is `"É"`
    And `onObject((c) => func.substr(c.word, 0, 2))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => func.substr(c.word, 1, c.minusTwo))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => func.replace(c.word, "A", c.blank))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => func.length(c.word), { word: "a\0" })` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => func.substr(c.word, 1), { word: "a\0" })` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => func.reverse(c.word).as(t.text()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"

  Scenario: Patterns match whole texts, and on an object text is exact and in the order of its code points
    Then `await agreed(engine, (c) => c.word.like("_Ab%"))` is `true`
    And `await agreed(engine, (c) => c.word.like("%b%c_"))` is `true`
    And `await agreed(engine, (c) => c.word.like("Ab%"))` is `false`
    And `await agreed(engine, (c) => c.word.like(" Ab c _"))` is `false`
    And `await agreed(engine, (c) => c.word.like(""))` is `false`
    And `await agreed(engine, (c) => c.word.ilike("%aB C%"))` is `true`
    And `await agreed(engine, (c) => c.word.ilike("%x%"))` is `false`
    And `await agreed(engine, (c) => c.word.contains("%"))` is `false`
    And `await agreed(engine, (c) => c.word.startsWith(" A"))` is `true`
    And `await agreed(engine, (c) => c.word.endsWith("c"))` is `false`
    And `await agreed(engine, (c) => c.blank.like("%"))` is `null`
    And `onObject((c) => c.word.like("%ab%"))` is `false`
    And `onObject((c) => c.word.ilike("É_"), { word: "éa" })` is `true`
    And `onObject((c) => c.word.contains("_/"), { word: "a_/b" })` is `true`
    And `onObject((c) => c.word.like("%aab"), { word: "aaab" })` is `true`
    And `onObject((c) => c.word.eq(" ab c "))` is `false`
    And `onObject((c) => c.word.lt("a"), { word: "Z" })` is `true`
    And `onObject((c) => c.word.lt("Z"), { word: "Z" })` is `false`
    And `onObject((c) => c.word.le("Z"), { word: "Z" })` is `true`
    And `onObject((c) => c.word.gt("\uffff"), { word: "😀" })` is `true`
    And `onObject((c) => c.word.like("a%"), { word: "a\0" })` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"

  Scenario: A cast converts as it does in the database
    Then `await agreed(engine, (c) => cast(c.price, t.integer()))` is `13`
    And `await agreed(engine, (c) => cast(c.price.negated(), t.bigint()))` is `-13n`
    And `await agreed(engine, (c) => cast(c.debt, t.decimal(5, 2)))` is `"-0.13"`
    And `await agreed(engine, (c) => cast(c.seven, t.decimal(3, 2)))` is `"7.00"`
    And `await agreed(engine, (c) => cast(c.ratio, t.integer()))` is `2`
    And `await agreed(engine, (c) => cast(c.ratio, t.decimal(4, 2)))` is `"2.25"`
    And `await agreed(engine, (c) => cast(c.price, t.float()))` is `12.5`
    And `await agreed(engine, (c) => cast(c.seven, t.float()))` is `7`
    And `await agreed(engine, (c) => cast(c.seven, t.bigint()))` is `7n`
    And `await agreed(engine, (c) => cast(c.big, t.text()))` is `"9007199254740993"`
    And `await agreed(engine, (c) => cast(c.price, t.text()))` is `"12.50"`
    And `await agreed(engine, (c) => cast(c.yes, t.text()))` is `"true"`
    And `await agreed(engine, (c) => cast(c.day, t.text()))` is `"2024-02-29"`
    And `await agreed(engine, (c) => cast(c.uuid, t.text()))` is `"123e4567-e89b-12d3-a456-426614174000"`
    And `await agreed(engine, (c) => cast(c.word, t.text()))` is `" Ab c "`
    And `await agreed(engine, (c) => cast(c.yes, t.integer()))` is `1`
    And `await agreed(engine, (c) => cast(c.digits, t.integer()))` is `-42`
    And `await agreed(engine, (c) => cast(c.minusTwo, t.boolean()))` is `true`
    And `await agreed(engine, (c) => cast(c.seven.minus(7), t.boolean()))` is `false`
    And `await agreed(engine, (c) => cast(c.moment, t.date()))` is `"2024-02-29"`
    And `await agreed(engine, (c) => cast(c.none, t.text()))` is `null`
    And `onObject((c) => cast(c.word, t.char(9)))` is `" Ab c"`
    And `onObject((c) => cast(c.big, t.float()), { big: 5n })` is `5`
    And `onObject((c) => cast(c.ratio, t.integer()), { ratio: -2.5 })` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.ratio, t.decimal(4, 1)))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.ratio, t.bigint()), { ratio: 1e16 })` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.price, t.decimal(3, 2)))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.big, t.float()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.big, t.integer()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.ratio, t.text()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.moment, t.text()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.moment, t.time()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.day, t.timestamp()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.digits, t.integer()), { digits: "4x" })` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.digits, t.integer()), { digits: " 4" })` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.digits, t.boolean()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.digits, t.date()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => cast(c.seven, t.real()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"

  Scenario: A JSON path gives what is there, or null
    Then `await agreed(engine, (c) => c.doc.path("n").as(t.integer()))` is `3`
    And `await agreed(engine, (c) => c.doc.path("n").as(t.bigint()))` is `3n`
    And `await agreed(engine, (c) => c.doc.path("x").as(t.float()))` is `1.5`
    And `await agreed(engine, (c) => c.doc.path("s").as(t.text()))` is `"hi"`
    And `await agreed(engine, (c) => c.doc.path("ok").as(t.boolean()))` is `true`
    And `await agreed(engine, (c) => c.doc.path("nil").as(t.text()))` is `null`
    And `await agreed(engine, (c) => c.doc.path("in"))` is `{ a: 1, b: 2 }`
    And `await agreed(engine, (c) => c.doc.path("list", 3, "k", 1))` is `3`
    And `await agreed(engine, (c) => c.doc.path("list", 9))` is `null`
    And `await agreed(engine, (c) => c.doc.path("s", "length"))` is `null`
    And `await agreed(engine, (c) => c.doc.path("list", "length"))` is `null`
    And `await agreed(engine, (c) => c.doc.path("nil", "a"))` is `null`
    And `await agreed(engine, (c) => c.doc.path("nil"))` is `null`
    And `await agreed(engine, (c) => c.doc.path("toString").isNull())` is `true`
    And `onObject((c) => c.doc.path("x").as(t.integer()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => c.doc.path("n").as(t.text()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => c.doc.path("s").as(t.float()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => c.doc.path("n").as(t.boolean()))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"
    And `onObject((c) => c.doc.path("in", 0))` fails with InvalidRequestError saying "Computing.value cannot be computed in memory for certain"

  @requires:containment
  Scenario: Containment in JSON and in arrays is computed on an object
    Then `await agreed(engine, (c) => c.doc.contains({ n: 3, in: { b: 2 } }))` is `true`
    And `await agreed(engine, (c) => c.doc.contains({ n: 3, in: { b: 1 } }))` is `false`
    And `await agreed(engine, (c) => c.doc.contains({ n: "3" }))` is `false`
    And `await agreed(engine, (c) => c.doc.contains({ nil: null }))` is `true`
    And `await agreed(engine, (c) => c.doc.contains({ gone: null }))` is `false`
    And `await agreed(engine, (c) => c.doc.contains({ list: [{ k: [3] }, "a"] }))` is `true`
    And `await agreed(engine, (c) => c.doc.contains({ list: [1, 2] }))` is `false`
    And `await agreed(engine, (c) => c.doc.contains({ list: 1 }))` is `false`
    And `await agreed(engine, (c) => c.doc.contains({ list: {} }))` is `false`
    And `await agreed(engine, (c) => c.doc.contains({ in: [] }))` is `false`
    And `await agreed(engine, (c) => c.doc.contains({ s: {} }))` is `false`
    And `await agreed(engine, (c) => c.doc.path("list").contains("a"))` is `true`
    And `await agreed(engine, (c) => c.doc.path("list").overlaps([5, "a"]))` is `true`
    And `await agreed(engine, (c) => c.doc.path("list").overlaps([2, 3]))` is `false`
    And `await agreed(engine, (c) => c.doc.path("list").any())` is `true`
    And `await agreed(engine, (c) => c.doc.path("in").any())` is `false`
    And `await agreed(engine, (c) => c.tags.contains([2, 1]))` is `true`
    And `await agreed(engine, (c) => c.tags.contains([2, 3]))` is `false`
    And `await agreed(engine, (c) => c.tags.overlaps([3, 2]))` is `true`
    And `await agreed(engine, (c) => c.tags.overlaps([3, 4]))` is `false`
    And `await agreed(engine, (c) => c.tags.containedBy([1, 2, 3]))` is `false`
    And `await agreed(engine, (c) => c.tags.any((tag) => tag.gt(1)))` is `true`
    And `await agreed(engine, (c) => c.tags.any((tag) => tag.gt(2)))` is `false`
    And `await agreed(engine, (c) => c.tags.any((tag) => tag.isNull()))` is `true`
    And `await agreed(engine, (c) => c.tags.any((tag) => and(c.tags.any((other) => other.gt(tag)), tag.eq(1))))` is `true`
    And `onObject((c) => c.tags.containedBy([1, 2, 3]), { tags: [3, 1] })` is `true`
    And `onObject((c) => c.tags.containedBy([1, 2]), { tags: [3, 1] })` is `false`
    And `onObject((c) => c.doc.containedBy({ a: 1, b: 2 }), { doc: { a: 1 } })` is `true`
    And `onObject((c) => c.doc.containedBy({ a: 1 }), { doc: { a: 1, b: 2 } })` is `false`

  Scenario Outline: After a bulk update by <criterion>, an object has what its row has, whatever the database's rules of text
    Given writes to "samples" are expected
    And words is `["ab", "AB", "ab ", "äb", "Äb", "ac", "aa", "vy", "wi", "ß"]`
    And samples is `words.map((word, at) => session.add(new Sample({ ...row, id: at + 2, word })))`
    When I run `await session.query(Sample).filter(<criterion>).update({ seven: 8, digits: func.upper(Sample.c.word) })`
    And held is `samples.map(({ seven, digits }) => [seven, digits])`
    Then `await session.query(Sample.c.seven, Sample.c.digits).filter(Sample.c.id.gt(1)).orderBy(Sample.c.id).all()` is `held`

    Examples:
      | criterion |
      | Sample.c.word.eq("ab") |
      | Sample.c.word.ne("ab") |
      | Sample.c.word.gt("ab") |
      | Sample.c.word.like("A%") |
      | Sample.c.word.ilike("Ä%") |
      | Sample.c.word.ilike("_b") |

  Scenario Outline: Text that differs under any collation is evaluated by <criterion>, with no statement but the update
    Given writes to "samples" are expected
    And sample is `await session.getOne(Sample, 1)`
    When I run `await session.query(Sample).filter(<criterion>).update({ seven: 8 }, { synchronize: "evaluate" })`
    Then `sample.seven` is `<seven>`
    And 1 statement was sent

    Examples:
      | criterion | seven |
      | Sample.c.word.eq("other") | 7 |
      | Sample.c.word.like("%other%") | 7 |
      | Sample.c.word.ilike("%other%") | 7 |
      | Sample.c.word.ilike("%AB C%") | 8 |
