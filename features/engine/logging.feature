Feature: Logging, events and diagnostics
  An engine says nothing until it is asked to. Echo, listeners and the diagnostics feed each tell of what it does, and
  only echo and listeners see bound values.

  Background:
    Given the "core" tables
    And lines is `untyped([])`
    And logger is `(/** @type {string} */ line) => lines.push(line)`

  @ENG-06
  Scenario: Echo logs statements, their values and transaction boundaries
    Given loud is `newEngine({ echo: true, logger })`
    When I run:
      """js
      await loud.execute(update(items).set({ name: "cap" }).where(items.c.id.eq(2)));
      await caught(() => loud.execute(insert(items).values({ id: 1, name: "twin" })));
      """
    Then `lines` matches `["BEGIN", /^UPDATE .*items.* -- .*'cap', 2/, "COMMIT", "BEGIN", /^INSERT .*'twin'/, "ROLLBACK"]`
    And table "items" holds:
      | id | name |
      | 1  | pen  |
      | 2  | cap  |

  @ENG-06
  Scenario: By default nothing is logged
    When I run `await newEngine({ logger }).execute(select(items))`
    Then `lines` is `[]`

  @ENG-07
  Scenario Outline: Rows are logged only when echo is "debug"
    When I run `await newEngine({ echo: <echo>, logger }).execute(select(items.c.name).orderBy(items.c.id))`
    Then `lines.filter(RegExp.prototype.test, /pen|ink/)` matches `<rows>`

    Examples:
      | echo    | rows           |
      | true    | []             |
      | "debug" | [/pen/, /ink/] |

  @ENG-08
  Scenario: Echo can be switched on and off
    Given other is `newEngine({ logger })`
    When I run:
      """js
      await other.execute(text("SELECT 1"));
      other.echo = true;
      await other.execute(text("SELECT 2"));
      other.echo = false;
      await other.execute(text("SELECT 3"));
      """
    Then `lines.filter(RegExp.prototype.test, /SELECT/)` is `["SELECT 2"]`

  @EVT-11
  Scenario: Three checkouts in turn open one driver connection
    Given other is `newEngine()`
    When I run:
      """js
      other.on("connect", () => logger("connect"));
      other.on("checkout", () => logger("checkout"));
      for (let i = 0; i < 3; i++) await (await other.connect()).close();
      """
    Then `lines` is `["connect", "checkout", "checkout", "checkout"]`

  @EVT-12
  Scenario: Listeners see a statement before and after it runs
    When I run:
      """js
      const stop = engine.on("beforeExecute", ({ sql, parameters }) => lines.push(["before", sql, parameters, sent().length]));
      engine.on("afterExecute", ({ rowCount }) => lines.push(["after", rowCount, sent().length]));
      await engine.execute(select(items).where(items.c.name.eq("ink")));
      stop();
      await engine.execute(select(items));
      """
    Then `lines` matches `[["before", /^SELECT .* FROM .?items/, ["ink"], 0], ["after", 1, 1], ["after", 2, 2]]`

  Scenario: A listener that throws before a statement stops it
    When I run:
      """js
      engine.on("beforeExecute", () => { throw new RangeError("not today"); });
      await engine.execute(deleteFrom(addresses));
      """
    Then it fails with RangeError
    And no SQL was sent

  Scenario: A listener that throws after a commit cannot make it look failed
    When I run:
      """js
      engine.on("commit", () => { throw new RangeError("too late"); });
      await engine.execute(deleteFrom(addresses));
      """
    Then a warning says "too late"
    And table "addresses" is empty

  Scenario: The diagnostics feed tells of pool waits, statements and transactions, and holds no bound value
    Given feed is `process.getBuiltinModule("node:diagnostics_channel")`
    When I run:
      """js
      const names = ["alkahest:pool", "alkahest:statement", "alkahest:transaction"];
      const note = (/** @type {unknown} */ message, /** @type {unknown} */ name) => lines.push([name, message]);
      for (const name of names) feed.subscribe(name, note);
      try {
        await newEngine().execute(update(items).set({ name: "secret" }));
      } finally {
        for (const name of names) feed.unsubscribe(name, note);
      }
      """
    Then `lines` matches:
      """js
      [
        ["alkahest:pool", { checkedOut: 1, waiting: 0, error: undefined }],
        ["alkahest:statement", { sql: /^UPDATE/, rowCount: 2, url: String(engine.url) }],
        ["alkahest:transaction", { outcome: "commit", connectionId: lines[1][1].connectionId }],
      ]
      """
    And `lines[2][1].duration >= lines[1][1].duration` is `true`
    And `JSON.stringify(lines).includes("secret")` is `false`
    And the writes were:
      | UPDATE | items | name |
