// Model instances throughout (no raw: true); bulkCreate for inserts, and as an upsert for update.
import { DataTypes, Op, Sequelize } from "sequelize";
import { FLAT, POOL, chunks } from "../schema.mjs";
import { booksOf } from "./raw.mjs";

export const databases = ["pg", "mysql"];
export const modules = () => ["sequelize"];

export async function open(_db, url) {
  const s = new Sequelize(url, {
    logging: false,
    pool: { min: 1, max: POOL },
    define: { timestamps: false, freezeTableName: true, underscored: true },
  });
  const { STRING, INTEGER, BOOLEAN, DATE, DECIMAL } = DataTypes;
  const Author = s.define("author", { name: STRING, email: STRING, age: INTEGER, active: BOOLEAN, createdAt: DATE(3) });
  const Book = s.define("book", { title: STRING, price: DECIMAL(10, 2), pages: INTEGER });
  Author.hasMany(Book, { as: "books", foreignKey: "authorId" });
  const Review = s.define("review", { stars: INTEGER, body: STRING });
  Book.belongsTo(Author, { as: "author", foreignKey: "authorId" });
  Book.hasMany(Review, { as: "reviews", foreignKey: "bookId" });
  const types = { text: STRING, int: INTEGER, bool: BOOLEAN, time: DATE(3) };
  for (const { name, columns } of FLAT) s.define(name, Object.fromEntries(columns.map((c) => [c.name, types[c.kind]])));
  await s.authenticate();
  const insert = async (model, rows, transaction) => {
    for (const part of chunks(rows, 1000))
      (await model.bulkCreate(part, { transaction, returning: ["id"] })).forEach((r, i) => {
        part[i].id = r.id;
      });
    return rows;
  };
  return {
    page: (afterId) =>
      Book.findAll({
        where: { id: { [Op.gt]: afterId } },
        include: ["author", { association: "reviews", separate: true }],
        order: ["id"],
        limit: 20,
      }),
    edit: (bookId, review) =>
      s.transaction(async (transaction) => {
        const book = await Book.findByPk(bookId, { transaction });
        await book.update({ pages: book.pages + 1 }, { transaction });
        await Review.create({ bookId, ...review }, { transaction });
      }),
    readAll: ({ name }) => s.model(name).findAll(),
    load: () => Author.findAll(),
    get: (ids) =>
      s.transaction(async (transaction) => {
        const out = [];
        for (const id of ids) out.push(await Author.findByPk(id, { transaction }));
        return out;
      }),
    query: (filters) =>
      s.transaction(async (transaction) => {
        const out = [];
        for (const f of filters)
          out.push(
            await Author.findAll({
              where: { id: { [Op.gt]: f.afterId }, age: { [Op.gte]: f.minAge } },
              order: ["id"],
              limit: 10,
              transaction,
            }),
          );
        return out;
      }),
    graph: (max) =>
      Author.findAll({ where: { id: { [Op.lte]: max } }, include: { association: "books", separate: true } }),
    insert: (rows) => s.transaction((t) => insert(Author, rows, t)),
    insertGraph: (rows) =>
      s.transaction(async (t) => {
        await insert(Book, booksOf(await insert(Author, rows, t)), t);
        return rows;
      }),
    update: (change) =>
      s.transaction(async (transaction) => {
        const all = await Author.findAll({ transaction });
        all.forEach(change);
        for (const part of chunks(all, 1000))
          await Author.bulkCreate(
            part.map((a) => a.get()),
            { updateOnDuplicate: ["age"], returning: false, transaction },
          );
        return all;
      }),
  };
}
