export const load = (db) => import(`@mikro-orm/${{ sqlite: "sqlite", pg: "postgresql", mysql: "mysql" }[db]}`);
