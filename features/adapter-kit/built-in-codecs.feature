Feature: How the built-in flavors carry values across a driver

  A flavor's `codec(type)` turns a value into what the driver is handed, and back. It refuses what its database cannot hold
  exactly, and what does not fit the declared type.

  Scenario: PostgreSQL's arrays are written and read in their text form, and text with a NUL is refused
    Given I run:
      """js
      const codec = (type) => untyped(postgresqlFlavor.codec(new Catalog().table("a", { a: type }).c.a.type));
      const [texts, grid, bytes] = [codec(t.array(t.text())), codec(t.array(t.array(t.integer()))), codec(t.array(t.binary()))];
      const reflected = (name) => untyped(postgresqlFlavor.codec(sqlType("json", { element: sqlType(name), lenient: true })));
      """
    Then `[texts.encode(["a", 'q"\\', "NULL", null, ""]), texts.encode([]), grid.encode([[1, 2], [3, null]]), bytes.encode([new Uint8Array([1, 171])])]` is:
      """js
      ['{"a","q\\"\\\\","NULL",NULL,""}', "{}", "{{1,2},{3,NULL}}", '{"\\\\x01ab"}']
      """
    And `[texts.decode('{ab,"q\\"\\\\","NULL",NULL,"","a,}"}'), texts.decode("{}"), texts.decode("{x[1:1]=}"), grid.decode("[-10:-19][10:11]={{1,2},{3,NULL}}"), [...bytes.decode('{"\\\\x01ab"}')[0]]]` is:
      """js
      [["ab", 'q"\\', "NULL", null, "", "a,}"], [], ["x[1:1]="], [[1, 2], [3, null]], [1, 171]]
      """
    And `await Promise.all(['{"a', "{a,}", "{a", "a}", "{a}b", '{"a"b}', "{{a}}", 5].map((raw) => caught(() => texts.decode(raw))))` matches `Array(8).fill({ message: /does not fit an array's type/ })`
    And `await Promise.all([[[1], [2, 3]], [[]], [[1], null]].map((value) => caught(() => grid.encode(value))))` matches `Array(3).fill({ message: /must be equally long/ })`
    And `[reflected("integer").encode([[1], [2]]), reflected("integer").encode([1]), reflected("json").encode([[1]]), reflected("integer").decode("{{1}}"), reflected("unknown").decode("{a}")]` is `["{{1},{2}}", "{1}", '{"[1]"}', [[1]], ["a"]]`
    And `reflected("integer").encode([[1], 2])` fails with InvalidValueError saying "equally long"
    And `codec(t.text()).encode("a\0")` fails with InvalidValueError saying "cannot hold the character NUL"
    And `codec(t.json()).encode({ a: "\0" })` fails with InvalidValueError saying "cannot hold the character NUL"
    And `codec(t.json()).encode("\\\\\0")` fails with InvalidValueError saying "cannot hold the character NUL"
    And `[codec(t.json()).encode("\\u0000"), codec(t.timestamp()).encode(new Date(0)), codec(t.date()).encode("2024-01-02")]` is `['"\\\\u0000"', "1970-01-01 00:00:00.000+00", "2024-01-02"]`

  Scenario: MySQL's decimals have a limit, and its booleans may arrive as a bit
    Given codec is `(name, details) => untyped(mysqlFlavor.codec(sqlType(name, details)))`
    And decimal is `(whole, places) => "1".repeat(whole) + "." + "1".repeat(places)`
    Then `[codec("decimal").encode(decimal(35, 30)), codec("decimal").encode("1.5")]` is `[decimal(35, 30), "1.5"]`
    And `codec("decimal").encode(decimal(36, 30))` fails with InvalidValueError saying "at most 65 digits and 30 places"
    And `codec("decimal").encode(decimal(1, 31))` fails with InvalidValueError saying "at most 65 digits and 30 places"
    And `[0.1, 3.4e38, 3.4028235e38, -3.4028235e38].map(codec("float", { bytes: 4 }).encode)` is `[0.1, 3.4e38, 3.4028234663852886e38, -3.4028234663852886e38]`
    And `[codec("float").encode(3.4028235e38), codec("bigint", { unsigned: true }).encode(2n ** 64n - 1n), codec("boolean").encode(true)]` is `[3.4028235e38, 2n ** 64n - 1n, 1]`
    And `[new Uint8Array([1]), new Uint8Array([0]), 1, 0].map(codec("boolean").decode)` is `[true, false, true, false]`
    And `codec("boolean").decode(new Uint8Array([1, 0]))` fails with InvalidValueError

  Scenario: SQLite's decimals are exact to fifteen digits, and its timestamps are numbers only where declared so
    Given codec is `(name, details) => untyped(sqliteFlavor.codec(sqlType(name, details)))`
    And read is `(raw, precision, scale) => codec("decimal", { precision, scale }).decode(raw)`
    And epoch is `codec("timestamp", { storage: "epochMilliseconds" })`
    Then `["1234567890.12345", "0.000100200300400501", "0." + "0".repeat(299) + "1"].map(codec("decimal").encode)` is `[1234567890.12345, 0.000100200300400501, 1e-300]`
    And `codec("decimal").encode("1234567890123456")` fails with InvalidValueError saying "at most 15 digits exactly, and the value has more. Store whole units in t.bigint()"
    And `codec("decimal").encode("0.1000000000000001")` fails with InvalidValueError saying "at most 15 digits"
    And `codec("decimal").encode("0." + "0".repeat(300) + "1")` fails with InvalidValueError saying "at most 15 digits"
    And `[read(1.05, 5, 2), read(0, 5, 2), read(-1.05, 5, 2), read(7, 5, 0), read("1.5", 5, 2), read(1.005, 5, 2), read(0.5, 20, 18), read(1e14, 20, 2)]` is:
      """js
      ["1.05", "0.00", "-1.05", "7", "1.50", "1.005", "0.500000000000000000", "100000000000000.00"]
      """
    And `[read(0.1 + 0.2, undefined, 2), read(0.1 + 0.2), read(2 ** 53 - 1), read(1234567890123.5, undefined, 2), read(123456789012345, undefined, 0)]` is `["0.30", "0.3", "9007199254740991", "1234567890123.50", "123456789012345"]`
    And `read(12345678901234.5, undefined, 2)` fails with InvalidValueError saying "computed a decimal of more than 15 digits...func.round()"
    And `read(12345678901234.56, 20, 2)` fails with InvalidValueError saying "more than 15 digits"
    And `read(2 ** 53)` fails with InvalidValueError saying "more than 15 digits"
    And `read(Infinity, 5, 2)` fails with InvalidValueError
    And `[epoch.encode(new Date(5)), epoch.decode(-8.64e15), epoch.decode("1970-01-01 00:00:01"), codec("boolean").encode(true)]` is `[5, new Date(-8.64e15), new Date(1000), 1]`
    And `epoch.encode(epoch.decode("1970-01-01 00:00:00.005001"))` is `5.5`
    And `epoch.decode(1.5)` fails with InvalidValueError saying "cannot be read as a timestamp"
    And `epoch.decode(8.64e15 + 1)` fails with InvalidValueError saying "cannot be read as a timestamp"
    And `codec("timestamp").decode(5)` fails with InvalidValueError saying "declare t.timestamp({ storage: "epochMilliseconds" })"
