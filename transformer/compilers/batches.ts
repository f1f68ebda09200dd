// Few round trips to TypeScript 7, for code that asks one question at a time. Each piece of work runs until it needs an
// answer that is not here yet, and is stopped there. All such questions go in one batch, and the work starts again.
import type * as Sync from "@typescript/native/sync";
import type { Program } from "../compiler.js";

/** The API's connection, which its typings call private. */
interface Client {
  apiRequest(method: string, params: unknown): unknown;
  batchRequests?(requests: Request[]): { responses: { result?: unknown; error?: string }[] };
}

interface Request {
  readonly method: string;
  readonly params: unknown;
}

/** Thrown to stop a piece of work. It is no `Error`, which would capture a stack. */
const UNANSWERED = Symbol("unanswered");

/** For fewer pieces than this, starting again costs more than the trips that it saves. */
const FEW = 6;

export function batchesOn(api: Sync.API): Program["map"] {
  const { client } = api as unknown as { client?: Client };
  if (!client?.batchRequests) return (items, work) => items.map(work);
  const ask = client.apiRequest;
  const answers = new Map<string, { result?: unknown; error?: string }>();
  const questions = new Map<string, Request>();
  let depth = 0;

  client.apiRequest = (method, params) => {
    if (depth === 0 || !method.startsWith("get")) return ask.call(client, method, params);
    const key = method + JSON.stringify(params);
    const answer = answers.get(key);
    if (answer) return answer.error ? ask.call(client, method, params) : answer.result;
    questions.set(key, { method, params });
    throw UNANSWERED;
  };
  const askAll = (): void => {
    const { responses } = client.batchRequests!([...questions.values()]);
    [...questions.keys()].forEach((key, index) => answers.set(key, responses[index]));
    questions.clear();
  };

  return <T, R>(items: readonly T[], work: (item: T) => R): R[] => {
    if (items.length < FEW && depth === 0) return items.map((item) => work(item));
    const results: R[] = [];
    const isStopped = (index: number): boolean => {
      try {
        results[index] = work(items[index]);
        return false;
      } catch (thrown) {
        if (thrown === UNANSWERED) return true;
        throw thrown;
      }
    };
    depth++;
    try {
      for (let left = [...items.keys()]; (left = left.filter(isStopped)).length > 0;) {
        // The questions of a few join those of the work around them.
        if (items.length < FEW) throw UNANSWERED;
        askAll();
      }
      return results;
    } finally {
      if (--depth === 0) answers.clear();
    }
  };
}
