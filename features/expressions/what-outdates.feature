Feature: Which writes outdate a computed value
  A loaded column property or query expression becomes stale when the session writes to a table that it may read. A write
  to any other table leaves it current, so that the next query does not replace it.

  Background:
    Given the "scored-users" models
    And writes to "items, addresses, orders" are expected
    And I run:
      """js
      const [c, a] = [User.c, Address.c];
      /** Whether a write to each of items and addresses lets the next query replace this score. */
      const outdated = async (score = untyped(null), refine = (query = untyped(null)) => query) => {
        const [own, answers] = [newSession(), untyped([])];
        for (const model of [Item, Address]) {
          await refine(own.query(User).options(withExpression(c.score, score)).filter(c.id.eq(1))).populateExisting().one();
          await own.execute(deleteFrom(model.table).where(model.table.c.id.eq(0)));
          answers.push((await own.getOne(User, 1, { options: [withExpression(c.score, -1)] })).score === -1);
        }
        await own.close();
        return answers;
      };
      const grouped = (query = untyped(null)) => query.groupBy(c.id, c.name, c.age, c.active);
      """

  Scenario: A subquery depends on the tables that it reads
    Given other is `aliased(Item)`
    And items is `select(count()).selectFrom(Item)`
    Then `await outdated(func.abs(c.age).plus(1))` is `[false, false]`
    And `await outdated(items)` is `[true, false]`
    And `await outdated(select(func.max(other.c.id)))` is `[true, false]`
    And `await outdated(select(count()).selectFrom(select(Item.table).subquery()))` is `[true, false]`
    And `await outdated(select(count()).filter(a.userId.eq(c.id)))` is `[false, true]`
    And `await outdated(select(count()).filter(a.userId.eq(c.id), a.id.le(items)))` is `[true, true]`
    And `await outdated(items.filter(text("1 = 1")))` is `[true, true]`

  Scenario: A value over the query's own rows, or from SQL text, depends on every table
    Then `await outdated(a.zip, (query) => query.join(c.addresses))` is `[true, true]`
    And `await outdated(func.rowNumber().over({ orderBy: c.id }))` is `[true, true]`
    And `await outdated(sql`1`.as(t.integer()))` is `[true, true]`
    And `await outdated(count(), grouped)` is `[true, true]`
    And `await outdated(func.sum(c.age), grouped)` is `[true, true]`
    And `await outdated(func.avg(c.age), grouped)` is `[true, true]`
    And `await outdated(func.min(c.age), grouped)` is `[true, true]`
    And `await outdated(func.max(c.age), grouped)` is `[true, true]`
