@requires:builtInSqlite
Feature: SQLite timestamps that other programs write

  A column with `legacy` is written in that spelling. It reads text with a space or a T, with or without a fraction and a
  zone, and numbers, whose unit the spelling decides.

  Background:
    Given I run:
      """js
      const link = await connect(createEngine("sqlite://"));
      await link.executeDriverSql("CREATE TABLE visits (at)");
      const visitsIn = (legacy) => new Catalog().table("visits", { at: t.timestamp({ legacy, precision: /Milli|julian/.test(legacy) ? 3 : 6 }) });
      const read = async (legacy, ...values) => {
        await link.executeDriverSql("DELETE FROM visits");
        for (const value of values) await link.executeDriverSql("INSERT INTO visits VALUES (?)", [value]);
        return (await link.execute(select(visitsIn(legacy).c.at))).scalars().all();
      };
      const written = async (at) => {
        await link.executeDriverSql("DELETE FROM visits");
        for (const legacy of ["text", "iso", "epochSeconds", "epochMilliseconds", "julianDay"]) await link.execute(insert(visitsIn(legacy)).values({ at }));
        return (await link.executeDriverSql("SELECT at FROM visits")).scalars().all();
      };
      const noon = new Date("2024-03-05T12:00:00Z");
      """

  Scenario: Each legacy spelling is written as the other program would write it
    Then `await written(noon)` is `["2024-03-05 12:00:00", "2024-03-05T12:00:00.000Z", 1709640000, 1709640000000, 2460375]`
    And `await written((await read("text", "2024-03-05 12:00:00.00025"))[0])` is `["2024-03-05 12:00:00.000250", "2024-03-05T12:00:00.000250Z", 1709640000.00025, 1709640000000, 2460375]`

  Scenario: A legacy column reads every spelling of an instant, and refuses what is none
    Then `await read("iso", "2024-03-05 12:00", "2024-03-05T13:00:00+01", "2024-03-05 10:30:00.000000 -0130", "2024-03-05T14:00:00+02:00", 2460375, 1709640000, 1709640000000)` is `Array(7).fill(noon)`
    And `await read("epochSeconds", 2460375, 1709640000000, 2e11, 1.5)` is `[new Date(2460375000), noon, new Date(2e14), new Date(1500)]`
    And `await read("epochMilliseconds", 2460375, 1709640000000)` is `[new Date(2460375), noon]`
    And `(await written((await read("epochSeconds", 1709640000.00025))[0]))[0]` is `"2024-03-05 12:00:00.000250"`
    And `read("text", "now")` fails with InvalidValueError
    And `read("text", "2023-02-31 12:00:00")` fails with InvalidValueError
