Feature: Several hosts, replicas and failing servers

  An engine chooses among its hosts by what each says of itself, moves on when one fails, and repeats a transaction only
  where it cannot have been committed. The servers here are the pretended ones of fixtures/pretending.ts.

  Background:
    Given the "pretending" tables
    And I run:
      """js
      const open = (/** @type {any} */ address, options = {}) => createEngine("pretend://" + address, { dialect: pretend, ...options });
      const serving = (/** @type {any} */ on, options = {}) => on.transaction(async (/** @type {any} */ one) => (await one.execute(text("SELECT host"))).scalar(), options);
      const visits = () => calls.splice(0).filter((call) => /connect|close/.test(call));
      """

  Scenario: The role that is asked for chooses the host
    Given I run `Object.assign(hosts, { a: { readOnly: true, standby: true }, b: { readOnly: true }, d: { unavailable: "it is joining" } })`
    Then `await serving(open("a,b,c"))` is `"c"`
    And `visits()` is `["a connect", "b connect", "b close", "c connect", "a close"]`
    And `await serving(open("a,b"))` is `"a"`
    And `visits()` is `["a connect", "b connect", "b close"]`
    And `await serving(open("a,b,c?target_session_attrs=any"))` is `"a"`
    And `await serving(open("a,b,c?target_session_attrs=read-write"))` is `"c"`
    And `await serving(open("c,b,a?target_session_attrs=read-only"))` is `"b"`
    And `await serving(open("a,b,c?target_session_attrs=primary"))` is `"b"`
    And `await serving(open("c,b,a", { connectArgs: { target_session_attrs: "standby" } }))` is `"a"`
    And `await serving(open("c,a?target_session_attrs=prefer-standby"))` is `"a"`
    And `await serving(open("c,b?target_session_attrs=prefer-standby"))` is `"c"`
    And `(await caught(() => serving(open("a:1,d,[::1]?target_session_attrs=primary")))).message` is:
      """js
      `Could not connect to pretend://a:1,d,[::1]?target_session_attrs=primary: no host would do.
        - a:1: it is a standby.
        - d: it is joining.
        - [::1]: refused`
      """
    And `(await caught(() => serving(open("b?target_session_attrs=read-write")))).message` is:
      """js
      `Could not connect to pretend://b?target_session_attrs=read-write: no host would do.
        - b: it is read-only.`
      """
    And `(await caught(() => serving(open("c?target_session_attrs=read-only")))).message` is:
      """js
      `Could not connect to pretend://c?target_session_attrs=read-only: no host would do.
        - c: it is not read-only.`
      """
    And `(await caught(() => serving(open("c?target_session_attrs=standby")))).message` is:
      """js
      `Could not connect to pretend://c?target_session_attrs=standby: no host would do.
        - c: it is not a standby.`
      """
    And `untyped(await caught(() => serving(open("x,y")))).cause.errors.length` is `2`
    And `untyped(await caught(() => serving(open("x,d")))).cause.message` is `"refused"`

  Scenario: Hosts and ports may be given as options, and mistakes in them are refused
    Given tried is `async (/** @type {any} */ address) => (await caught(() => serving(open(address))), visits())`
    Then `await tried("?host=x, y&port=1,65535")` is `["x:1 connect", "y:65535 connect"]`
    And `await tried("x,y?port=7")` is `["x:7 connect", "y:7 connect"]`
    And `await tried("z:9?host=x,y")` is `["x:9 connect", "y:9 connect"]`
    And `await tried("x:1,y:2?port=,3")` is `["x connect", "y:3 connect"]`
    And `open("?host=x,")` fails with ArgumentError saying "The option "host" has an empty entry"
    And `open("x?port=1,2")` fails with ArgumentError saying "There are 2 ports for 1 host(s)"
    And `open("x,y?port=0")` fails with ArgumentError saying "A port is from 1 to 65535"
    And `open("x,y?port=65536")` fails with ArgumentError saying "A port is from 1 to 65535"
    And `open("x,y?port=1e3")` fails with ArgumentError saying "A port is from 1 to 65535"
    And `open("x,y?socketPath=/s")` fails with ArgumentError saying "socketPath does not go with several hosts"
    And `open("x?target_session_attrs=best")` fails with ArgumentError saying "The option "target_session_attrs" must be one of: "any", "read-write", "read-only", "primary", "standby", "prefer-standby""
    And `open("x?load_balance_hosts=yes")` fails with ArgumentError saying "The option "load_balance_hosts" must be one of: "disable", "random""
    And `open("x,y?target_session_attrs=primary", { dialect: { ...pretend, hostStatus: undefined } })` fails with ArgumentError saying "The pretend dialect cannot tell servers apart"
    And `await serving(open("b,a?target_session_attrs=any", { dialect: { ...pretend, hostStatus: undefined } }))` is `"b"`

  Scenario: The environment stands in for options that are left out
    Given I run `Object.assign(process.env, { PRETEND_HOST: "a,b", PRETEND_PORT: "5", PRETEND_ROLE: "standby" }), (hosts.b.standby = true)`
    And dialect is `({ ...pretend, hostVariables: { host: "PRETEND_HOST", port: "PRETEND_PORT", target_session_attrs: "PRETEND_ROLE" } })`
    Then `[await serving(open("", { dialect })), visits()]` is `["b", ["a:5 connect", "a close", "b:5 connect"]]`
    And `await serving(open("c?target_session_attrs=any", { dialect }))` is `"c"`
    And `await serving(open("b", { dialect, replicas: ["pretend://c"] }), { readOnly: true })` is `"c"`
    When I run `process.env.PRETEND_ROLE = "best"`
    Then `open("a", { dialect })` fails with ArgumentError saying "The variable PRETEND_ROLE must be one of: "any", "read-write", "read-only", "primary", "standby", "prefer-standby""

  Scenario: An engine that has moved stays on its new host, and passes over one that is down
    Given cluster is `open("a,b,c", { pool: "null" })`
    When I run `hosts.a.down = true`
    Then `[await serving(cluster), visits()]` is `["b", ["a connect", "b connect", "b close"]]`
    And a warning says "The host a is passed over: refused"
    When I run `hosts.a.down = false`
    Then `[await serving(cluster), visits()]` is `["b", ["b connect", "b close"]]`
    When I run `hosts.b.readOnly = hosts.c.readOnly = true`
    Then `[await serving(cluster), visits()]` is `["a", ["b connect", "c connect", "c close", "a connect", "b close", "a close"]]`

  Scenario: A silent host is given up on after the connect timeout
    When I run `hosts.a.silent = true`
    Then `await serving(open("a,b", { connectTimeout: 20 }))` is `"b"`
    And a warning says "no answer in 20 ms"
    And `serving(open("a", { connectTimeout: 20 }))` fails with ConnectError saying "Could not connect to pretend://a: no answer in 20 ms (connectTimeout)"

  Scenario: With load balancing, new connections go to each host in turn
    Given cluster is `open("a,b,c?load_balance_hosts=random", { pool: "null" })`
    Then `[await serving(cluster), await serving(cluster), await serving(cluster)]` is `["a", "b", "c"]` in any order

  Scenario: A transaction that lost its host, or found it read-only, is run again on another
    Given cluster is `open("a,b,c")`
    And I run `await serving(cluster), visits()`
    When I run `Object.assign(hosts.a, { readOnly: true, fails: { "SELECT host": { kind: "other", readOnly: true } } })`
    Then `[await serving(cluster, { retry: 1 }), visits()]` is `["b", ["a close", "a connect", "b connect", "a close"]]`
    When I run `hosts.b.down = true`
    Then `await serving(cluster, { retry: 1 })` is `"c"`
    And a warning says "HOST_DOWN"
    When I run `hosts.c.fails = { "SELECT host": { kind: "other", readOnly: true } }`
    Then `serving(cluster, { retry: 1, readOnly: true })` fails with DatabaseError

  Scenario: A transaction is not run again where there is no other host, or its commit may have happened
    When I run `hosts.a.fails = { "SELECT host": { kind: "disconnect" } }`
    Then `serving(open("a"), { retry: 1 })` fails with DisconnectError
    When I run `hosts.a.fails = { COMMIT: { kind: "disconnect" } }`
    Then `serving(open("a,b"), { retry: 1 })` fails with CommitOutcomeUnknownError
    When I run `hosts.a.fails = { COMMIT: { kind: "disconnect" } }`
    Then `(await caught(() => serving(open("a"), { readOnly: true }))).name` is `"DisconnectError"`
    When I run `hosts.a.fails = { COMMIT: { kind: "serialization" } }`
    Then `await serving(open("a"), { retry: 1 })` is `"a"`

  Scenario: Read-only transactions take the replicas in turn, and the primary when none answers
    Given cluster is `open("a", { replicas: ["pretend://b", "pretend://c"] })`
    And reading is `() => serving(cluster, { readOnly: true })`
    Then `[await reading(), await reading(), await reading(), await serving(cluster), cluster.replicaPools.length]` is `["b", "c", "b", "a", 2]`
    When I run `hosts.c.down = true`
    Then `[await reading(), await reading(), await reading()]` is `["b", "b", "b"]`
    And a warning says "REPLICA_DOWN"
    When I run `hosts.b.down = true`
    Then `await reading()` is `"a"`
    And a warning says "A replica is passed over"
    And `createEngine("postgresql://a/x", { replicas: ["mysql://b/x"] })` fails with ArgumentError saying "A replica must be a postgresql database, as the primary is"

  Scenario: A connection that cannot roll back is closed, and never lent again
    Given single is `open("a")`
    And connection is `await connect(single)`
    When I run `await connection.execute(text("SELECT host")), (hosts.a.fails = { ROLLBACK: { kind: "other" } }), await connection.rollback()`
    Then `[connection.invalidated, visits()]` is `[true, ["a connect", "a close"]]`
    Then `connection.execute(text("SELECT host"))` fails with DisconnectError
    When I run `await connection.close(), (hosts.a.fails = { ROLLBACK: { kind: "other" } }), await serving(single)`
    Then `visits()` is `["a connect", "a close"]`

  Scenario: A driver that cannot tell whether a transaction is open is reset on return, which echo leaves out
    Given lines is `untyped([])`
    When I run `await serving(open("a", { echo: true, logger: (/** @type {any} */ line) => lines.push(line) }))`
    Then `[calls.splice(0), lines]` is `[["a connect", "a BEGIN", "a SELECT host", "a COMMIT", "a ROLLBACK"], ["BEGIN", "SELECT host", "COMMIT"]]`
    When I run `await serving(open("a", { resetOnReturn: "none" }))`
    Then `calls.splice(0)` is `["a connect", "a BEGIN", "a SELECT host", "a COMMIT"]`
    When connection is `await open("a", { resetOnReturn: "commit" }).connect()`
    And I run `hosts.a.fails = { COMMIT: { kind: "check" } }`
    Then `connection.close()` fails with CheckViolationError
    And `[calls, connection.engine.pool.checkedOut]` is `[["a connect", "a COMMIT", "a close"], 0]`

  Scenario: A transaction that the database gave up, or whose savepoint cannot be rolled back, commits nothing
    Given connection is `await connect(open("a"))`
    When I run `hosts.a.fails = { "SELECT 1": { kind: "other", transactionLost: true } }`
    And I run `await caught(() => connection.savepoint(() => connection.execute(text("SELECT 1"))))`
    Then `connection.commit()` fails with PendingRollbackError
    And `calls.splice(0)` is `["a connect", "a BEGIN", "a SAVEPOINT alkahest_1", "a SELECT 1", "a ROLLBACK"]`
    When I run `hosts.a.fails = { "SELECT 1": { kind: "other" }, "ROLLBACK TO SAVEPOINT alkahest_1": { kind: "other" } }`
    And I run `await caught(() => connection.savepoint(() => connection.execute(text("SELECT 1"))))`
    Then `connection.commit()` fails with PendingRollbackError
    When I run `hosts.a.fails = { "SAVEPOINT alkahest_1": { kind: "other" } }, calls.splice(0)`
    And I run `await caught(() => connection.savepoint(() => 1)), await connection.savepoint(() => 1)`
    Then `calls` is `["a BEGIN", "a SAVEPOINT alkahest_1", "a SAVEPOINT alkahest_1", "a RELEASE SAVEPOINT alkahest_1"]`

  Scenario: Where DDL commits, a transaction begins anew after it, and its savepoints are gone
    Given flavor is `({ ...pretend.flavor, capabilities: { ...pretend.flavor.capabilities, transactionalDdl: false } })`
    And connection is `await connect(open("a", { dialect: { ...pretend, flavor } }))`
    When I run `for (const line of ["CREATE TEMPORARY TABLE x", " drop table y", "SELECT 1"]) await connection.execute(text(line))`
    Then `calls.splice(0)` is `["a connect", "a BEGIN", "a CREATE TEMPORARY TABLE x", "a  drop table y", "a BEGIN", "a SELECT 1"]`
    When I run `await caught(() => connection.savepoint(async () => (await connection.execute(text("ALTER TABLE x")), Promise.reject(new Error("no")))))`
    Then `calls` is `["a SAVEPOINT alkahest_1", "a ALTER TABLE x"]`
    And `connection.commit()` fails with PendingRollbackError saying "The transaction has failed"

  Scenario: A statement that does not stop at its timeout costs its connection
    Given connection is `await connect(open("a"))`
    When I run `hosts.a.fails = { "SELECT 1": "silence" }`
    Then `connection.execute(text("SELECT 1"), undefined, { timeout: 10 })` fails with CancelledError saying "timed out after 10 ms. It did not stop"
    And `[connection.invalidated, visits()]` is `[true, ["a connect", "a close"]]`

  Scenario: An idle connection is tested before it is lent, and replaced only if it is lost
    Given single is `open("a", { poolPrePing: true })`
    When I run `await serving(single), (hosts.a.fails = { "SELECT 1": { kind: "other" } }), await serving(single)`
    Then `visits()` is `["a connect"]`
    When I run `(hosts.a.fails = { "SELECT 1": { kind: "disconnect" } }), await serving(single)`
    Then `visits()` is `["a close", "a connect"]`

  Scenario: A shared pool lends one connection to all, until it is lost or detached
    Given shared is `open("a", { pool: "shared" })`
    And both is `[await connect(shared), await connect(shared)]`
    Then `[visits(), shared.pool.idle]` is `[["a connect"], 0]`
    And `both[0].detach()` fails with InvalidRequestError saying "Others are using this shared connection"
    When I run `await both[0].close(), await both[1].close()`
    Then `[shared.pool.idle, await serving(shared), visits()]` is `[1, "a", []]`
    When I run `(await connect(shared)).detach(), await serving(shared), await shared.dispose()`
    Then `visits()` is `["a connect", "a close"]`
