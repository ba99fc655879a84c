import { takeNotes } from "./notes.mjs";

takeNotes(process.env.DATABASE_URL).then(console.log, (error) => console.log(error.message));
