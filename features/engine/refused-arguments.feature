Feature: Engines and connections refuse a wrong argument by name

  An unknown option, or a value of the wrong kind, is an ArgumentError that names the call or the option. Nothing is sent.

  Background:
    Given refusals is `(work, list) => Promise.all(list.map(async (one) => { const error = await caught(() => work(untyped(one))); return error instanceof ArgumentError && error.message; }))`

  Scenario: The options of an engine and of its pool are checked as it is made
    Then `await refusals(newEngine, [{ size: 1 }, { pool: "big" }, { echo: "loud" }, { connectTimeout: 0 }, { statementTimeout: "1" }, { isolationLevel: "dirty" }, { compiledCacheSize: -1 }, { poolTimeout: -1 }, { poolPrePing: 1 }, { poolRecycle: 0 }, { resetOnReturn: 1 }])` matches:
      """js
      [
        /^createEngine\(\).*"size"/, /^pool must be one of: "queue", "null", "shared"/, /^echo must be one of: true, false, "debug"/, /^connectTimeout must/, /^statementTimeout must/,
        /^isolationLevel must be one of: "read uncommitted", "read committed", "repeatable read", "serializable"/, /^compiledCacheSize must/, /^The pool's timeout must/, /^The pool's prePing must/, /recycle must/, /^resetOnReturn must/,
      ]
      """
    And `await refusals(newEngine, [{ pool: "null", poolSize: 1 }, { pool: "shared", poolTimeout: 1 }, { pool: "null", poolPrePing: true }, { pool: new NullPool(), poolRecycle: 1 }, { pool: new NullPool(), resetOnReturn: "none" }])` matches:
      """js
      [/^poolSize does not apply to the null pool/, /^poolTimeout .* the shared pool/, /^poolPrePing/, /^poolRecycle does not apply to a ready-made pool/, /^resetOnReturn/]
      """
    And `[newEngine({ pool: "queue", poolSize: 1 }).pool instanceof QueuePool, newEngine({ pool: "shared", resetOnReturn: "none" }).pool.resetOnReturn, newEngine({ pool: "null", resetOnReturn: "commit" }).pool.resetOnReturn]` is `[true, "none", "commit"]`
    And `await refusals((work) => work(), [() => new NullPool(untyped({ size: 1 })), () => (engine.echo = untyped(undefined)), () => newEngine({ pool: engine.pool })])` matches `[/^NullPool.*"size"/, /^echo must/, /already serves an engine/]`
    Given making is `(given) => { const [query, pool, connectArgs, dialect = postgresqlDialect] = given; return untyped(createEngine("postgresql://db.invalid?" + query, { dialect, pool, connectArgs }).pool); }`
    Then `[making(["connection_limit=12", "queue"]).size, making(["connection_limit=2", undefined, { connection_limit: 3 }]).size, making(["connection_limit=2&pool_timeout=0", undefined, {}, { ...postgresqlDialect, connectArgs: undefined }]).size]` is `[12, 3, 10]`
    And `[making(["socket_timeout=0&max_connection_lifetime=0", "null"]).idle, making(["socket_timeout=1", new NullPool()]).idle]` is `[0, 0]`
    And `await refusals(making, [["pool_timeout=1", "null"], ["max_connection_lifetime=1", new NullPool()], ["connection_limit=0"], ["pool_timeout=%201"], ["", undefined, { pool_timeout: ["1"] }]])` matches:
      """js
      [/"pool_timeout" sets poolTimeout, which does not apply/, /sets poolRecycle/, /1 or more/, /"pool_timeout" must/, /"pool_timeout" must/]
      """

  Scenario: The arguments of a connection, a transaction and a statement are checked before anything is sent
    Given link is `untyped(await connect())`
    And one is `select(literal(1))`
    And lots is `new Catalog().table("lots", { n: t.integer() })`
    When I run `undefined`
    Then `await refusals((options) => engine.connect(options), [{ wait: 1 }, { readOnly: 1 }, { autocommit: 1 }, { timeout: 0 }, { signal: {} }, { autocommit: true, isolationLevel: "serializable" }])` matches:
      """js
      [/^connect\(\).*"wait"/, /^readOnly must/, /^autocommit must/, /^timeout must/, /^signal must be an AbortSignal, not/, /do not go with autocommit/]
      """
    And `await refusals((work) => work(), [() => link.begin({ retry: 1 }), () => link.begin({ readOnly: 1 }), () => link.transaction(1), () => link.transaction(Date.now, { timeout: 1 }), () => link.transaction(Date.now, { args: 1 }), () => link.savepoint(1), () => engine.transaction(Date.now, { timeout: -1 })])` matches:
      """js
      [/^begin\(\).*"retry"/, /^readOnly must/, /^transaction\(\)/, /^transaction\(\).*"timeout"/, /^args must be an array/, /^savepoint\(\)/, /^timeout must/]
      """
    And `await refusals((work) => work(), [() => engine.execute(one, {}, untyped({ retry: 1 })), () => link.execute(one, {}, { retry: 1 }), () => link.execute(one, {}, { timeout: 0 }), () => link.stream(one, {}, { retry: 1 }), () => link.stream(one, {}, { yieldPer: 1.5 }), () => link.executeDriverSql("", [], { retry: 1 })])` matches:
      """js
      [/^execute\(\).*"retry"/, /^execute\(\).*"retry"/, /^timeout must/, /^stream\(\).*"retry"/, /^yieldPer must be a whole number/, /^executeDriverSql\(\).*"retry"/]
      """
    And `await refusals((given) => link.execute(...given), [[one, 1], [deleteFrom(lots), [undefined]], [one, []], [one.union(one), []], [createTable(lots), []], [1], ["SELECT 1"]])` matches:
      """js
      [/by name in an object, not as a number/, /not as null/, ...Array(3).fill(/takes a list of parameter sets/), /was given a number\.$/, /or use executeDriverSql\(\)/]
      """
    And `link.stream(one, 1)` fails with ArgumentError saying "by name in an object"
    And `await refusals((given) => link.executeDriverSql(...given), [[one], ["?", "a"], ["?", [1, new Date()]], ["?", [[undefined]]], ["?", Array(1)]])` matches `[/takes a string, not/, ...Array(4).fill(/takes an array of null, strings.*use execute\(\)/)]`
    And no SQL was sent

  Scenario: A driver's options are read as text, counts, flags and choices
    Given reading is `(value) => new ConnectOptions(parseUrl("mysql://h?a=url"), { connectArgs: { a: value }, connectTimeout: 1 }, { a: "" })`
    Then `[[true, "true", "1", "on"].map((one) => reading(one).flag("a")), [false, "false", "0", "off"].map((one) => reading(one).flag("a"))]` is `[Array(4).fill(true), Array(4).fill(false)]`
    And `[reading(undefined).text("a"), reading("12").count("a"), reading(0).count("a"), reading("X").choice("a", ["x"])]` is `["url", 12, 0, "x"]`
    And `await refusals((one) => reading(one).text("a"), ["a\0", 1, []])` matches `Array(3).fill(/"a" must be text without NUL characters/)`
    And `await refusals((one) => reading(one).count("a"), [" 1", "1 ", ["1"], -1])` matches `Array(4).fill(/"a" must be a whole number/)`
    And `await refusals((known) => new ConnectOptions(parseUrl("mysql://h?Max-Size=1"), { connectArgs: {}, connectTimeout: 1 }, known), [{}, { a: "", b: "" }, { a: "", max_size: "" }])` matches:
      """js
      [/^A mysql connection has no option "Max-Size"\. Its options are: none\.$/, /are: a, b\.$/, /Write max_size\.$/]
      """
    And `["no marks", "can't read the user's row", "l'objet qu'il a", `near 'a' or "b" here`, "near «a» here", "only ' one", "cafe's x'y z", "isn'ty"].map(withoutQuotedText)` is:
      """js
      ["no marks", "can't read the user's row", "l'objet qu'il a", "near (value hidden) here", "near (value hidden) here", "only (value hidden)", "cafe's x(value hidden)", "isn(value hidden)"]
      """

  Scenario: Creating and dropping tables name themselves in a refusal
    Then `await refusals((given) => untyped(createAll)(...given), [[engine, [1]], [engine, [], { force: true }], [engine, [], { checkFirst: 1 }]])` matches `[/createAll\(\)/, /createAll\(\).*"force"/, /^checkFirst must/]`
    And `await refusals((given) => untyped(dropAll)(...given), [[engine, [1]], [engine, [], { force: true }]])` matches `[/dropAll\(\)/, /dropAll\(\).*"force"/]`
