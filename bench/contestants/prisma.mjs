// Prisma's client, generated for each database, on its driver adapters. Changed rows are saved by CASE batches.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { createHash } from "node:crypto";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { BENCH } from "../install.mjs";
import { FLAT, POOL, chunks } from "../schema.mjs";
import { booksOf } from "./raw.mjs";

export const databases = ["sqlite", "pg", "mysql"];
export const modules = () => [];

function schemaFor(db) {
  const time = `DateTime${{ sqlite: "", pg: " @db.Timestamptz(3)", mysql: " @db.DateTime(3)" }[db]}`;
  const types = { text: "String", int: "Int", bool: "Boolean", time };
  const block = (head, lines) => `${head} {\n${lines.join("\n")}\n}\n`;
  const model = (name, ...fields) => block(`model ${name}`, ["id Int @id @default(autoincrement())", ...fields]);
  const parent = (name) => [
    `${name}Id Int @map("${name}_id")`,
    `${name} ${name} @relation(fields: [${name}Id], references: [id])`,
  ];
  return [
    block("generator client", ['provider = "prisma-client-js"', 'output = "client"']),
    block("datasource db", [`provider = "${db === "pg" ? "postgresql" : db}"`]),
    model(
      "author",
      "name String",
      "email String",
      "age Int",
      "active Boolean",
      `createdAt ${time} @map("created_at")`,
      "books book[]",
    ),
    model("book", ...parent("author"), "title String", "price Decimal", "pages Int", "reviews review[]"),
    model("review", ...parent("book"), "stars Int", "body String"),
    ...FLAT.map(({ name, columns }) => model(name, ...columns.map((c) => `${c.name} ${types[c.kind]}`))),
  ].join("");
}

async function generate(db) {
  const schema = schemaFor(db);
  const folder = join(BENCH, "node_modules/.cache", `prisma-${createHash("sha1").update(schema).digest("hex")}`);
  const client = join(folder, "client/index.js");
  if (!existsSync(client)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "schema.prisma"), schema);
    // To generate needs no schema engine, which the command would otherwise download. Nor need it call home.
    const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" };
    execFileSync(process.execPath, [join(BENCH, "node_modules/prisma/build/index.js"), "generate"], {
      cwd: folder,
      env,
    });
  }
  return (await import(pathToFileURL(client))).default;
}

async function adapterFor(db, url) {
  if (db === "sqlite") {
    const { PrismaBetterSqlite3 } = await import("@prisma/adapter-better-sqlite3");
    return new PrismaBetterSqlite3({ url: `file:${url}` }, { timestampFormat: "unixepoch-ms" });
  }
  if (db === "pg") {
    const { PrismaPg } = await import("@prisma/adapter-pg");
    return new PrismaPg({ connectionString: url, max: POOL, idleTimeoutMillis: 0 });
  }
  const { PrismaMariaDb } = await import("@prisma/adapter-mariadb");
  const { hostname: host, port, username, password, pathname } = new URL(url);
  const login = { user: username, password: decodeURIComponent(password), allowPublicKeyRetrieval: true };
  return new PrismaMariaDb({ host, port: Number(port), ...login, database: pathname.slice(1), connectionLimit: POOL });
}

export async function open(db, url) {
  const { Prisma, PrismaClient } = await generate(db);
  const p = new PrismaClient({ adapter: await adapterFor(db, url) });
  const tx = (f) => p.$transaction(f, { timeout: 600_000 });
  const insert = async (t, model, rows) => {
    for (const data of chunks(rows, 1000)) {
      if (db === "mysql") {
        await t[model].createMany({ data });
        let id = Number((await t.$queryRaw`select last_insert_id() id`)[0].id);
        for (const r of data) r.id = id++;
      } else
        (await t[model].createManyAndReturn({ data, select: { id: true } })).forEach((r, i) => (data[i].id = r.id));
    }
    return rows;
  };
  return {
    page: (afterId) =>
      p.book.findMany({
        where: { id: { gt: afterId } },
        include: { author: true, reviews: true },
        orderBy: { id: "asc" },
        take: 20,
      }),
    edit: (id, review) =>
      tx(async (t) => {
        const { pages } = await t.book.findUnique({ where: { id } });
        await t.book.updateMany({ where: { id }, data: { pages: pages + 1 } });
        await t.review.create({ data: { bookId: id, ...review }, select: { id: true } });
      }),
    readAll: ({ name }) => p[name].findMany(),
    load: () => p.author.findMany(),
    get: (ids) =>
      tx(async (t) => {
        const out = [];
        for (const id of ids) out.push(await t.author.findUnique({ where: { id } }));
        return out;
      }),
    query: (filters) =>
      tx(async (t) => {
        const out = [];
        for (const f of filters) {
          const where = { id: { gt: f.afterId }, age: { gte: f.minAge } };
          out.push(await t.author.findMany({ where, orderBy: { id: "asc" }, take: 10 }));
        }
        return out;
      }),
    graph: (max) => p.author.findMany({ where: { id: { lte: max } }, include: { books: true } }),
    insert: (rows) => tx((t) => insert(t, "author", rows)),
    insertGraph: (rows) =>
      tx(async (t) => {
        const saved = await insert(
          t,
          "author",
          rows.map(({ books, ...a }) => a),
        );
        saved.forEach((a, i) => (rows[i].id = a.id));
        await insert(t, "book", booksOf(rows));
        return rows;
      }),
    update: (change) =>
      tx(async (t) => {
        const all = await t.author.findMany();
        all.forEach(change);
        for (const part of chunks(all, 250)) {
          const ages = Prisma.join(
            part.map((a) => Prisma.sql`when ${a.id} then ${a.age}`),
            " ",
          );
          const ids = Prisma.join(part.map((a) => a.id));
          await t.$executeRaw`update author set age = case id ${ages} else age end where id in (${ids})`;
        }
        return all;
      }),
  };
}
