Feature: Conflicts, retries and cancellation
  Transactions that meet each other end in an error that says how, and may be retried whole. A wait for a lock can be
  cut short by a deadline or a signal.

  Background:
    Given the "core" tables
    And writes to "users" are expected
    And ageing is `(/** @type {number} */ id) => update(users).set({ age: users.c.age.plus(1) }).where(users.c.id.eq(id))`

  @adapter @requires:concurrentWriters @requires:writersWait
  Scenario: A deadlock has its own error, and a retry gets both transactions through
    Given I run:
      """js
      const failures = untyped([]);
      engine.on("error", (failure) => failures.push(failure));
      let locked = 0;
      const cross = (/** @type {number} */ first, /** @type {number} */ second) =>
        engine.transaction(async (own) => {
          await own.execute(ageing(first));
          for (locked++; locked < 2; ) await sleep(5);
          await own.execute(ageing(second));
        }, { retry: true });
      """
    When I run `await Promise.all([cross(1, 2), cross(2, 1)])`
    Then `Promise.reject(failures[0])` fails with DeadlockError
    And table "users" holds:
      | id | age |
      | 1  | 32  |
      | 2  | 22  |
      | 3  | 40  |

  @adapter
  Scenario: Serializable transactions that read and then write lose no update
    When I run:
      """js
      await Promise.all([1, 2, 3].map(() => engine.transaction(async (own) => {
        const age = (await own.execute(select(users.c.age).where(users.c.id.eq(1)))).scalarOne();
        await own.execute(update(users).set({ age: Number(age) + 1 }).where(users.c.id.eq(1)));
      }, { isolationLevel: "serializable", retry: 20 })))
      """
    Then `await plainSql("SELECT age FROM users WHERE id = 1")` is `[[33]]`

  Scenario Outline: A transaction that fails with <failure> runs <times> times
    Given tries is `untyped([])`
    When I run `await engine.transaction(() => { tries.push(1); throw new <failure>("x"); }, { retry: <retry> })`
    Then it fails with <failure>
    And `tries.length` is `<times>`

    Examples:
      | failure                   | retry                            | times |
      | SerializationError        | 2                                | 3     |
      | DeadlockError             | undefined                        | 1     |
      | UniqueViolationError      | 2                                | 1     |
      | LockTimeoutError          | { retries: 3, when: () => true } | 4     |
      | CommitOutcomeUnknownError | { retries: 3, when: () => true } | 1     |

  Scenario: A retry is refused where it would lose earlier work
    Given connection is `await connect()`
    And I run `await connection.execute(ageing(1))`
    Then `connection.transaction(() => 1, { retry: true })` fails with InvalidRequestError saying "earlier work"

  @adapter @requires:writersWait
  Scenario Outline: <means> stops a statement that waits for a lock, and it never takes effect
    Given holder is `await connect()`
    And waiter is `await connect()`
    And I run `await holder.execute(ageing(1))`
    When I run `await waiter.execute(ageing(1), {}, <options>)`
    Then it fails with CancelledError saying "<words>"
    When I run `await holder.commit().then(() => waiter.rollback())`
    Then `(await engine.execute(select(users.c.age).where(users.c.id.eq(1)).withForUpdate())).scalar()` is `31`

    Examples:
      | means     | options                              | words                  |
      | A timeout | { timeout: 100 }                     | timed out after 100 ms |
      | A signal  | { signal: AbortSignal.timeout(100) } | signal                 |

  @requires:writersWait
  Scenario: The engine's statementTimeout holds for every statement
    Given holder is `await connect()`
    And I run `await holder.execute(ageing(1))`
    Then `newEngine({ statementTimeout: 100 }).execute(ageing(1))` fails with CancelledError saying "timed out"

  Scenario: A signal that has already aborted sends nothing
    Given connection is `await connect()`
    When I run `await connection.execute(ageing(1), {}, { signal: AbortSignal.abort("enough") })`
    Then it fails with CancelledError
    And `error.cause` is `"enough"`
    And no SQL was sent

  Scenario: A transaction whose signal aborts is not committed
    Given controller is `new AbortController()`
    When I run:
      """js
      await engine.transaction(async (own) => {
        await own.execute(ageing(1));
        controller.abort();
      }, { signal: controller.signal })
      """
    Then it fails with CancelledError
    And `await plainSql("SELECT age FROM users WHERE id = 1")` is `[[30]]`
