// The build bundles each file of this folder with its library, so that those who want only the runtime install no more.
export { Parser } from "htmlparser2";
