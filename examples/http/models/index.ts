// The rest of the application imports from here, so every model is declared before any is used.
export { Comment } from "./comment.js";
export { Note } from "./note.js";
export { registry } from "./registry.js";
export { Star } from "./star.js";
