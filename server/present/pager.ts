import type { Response } from "express";
import { withQuery } from "./format";

/** What the `pager` partial shows. */
export interface Pager {
  first: number;
  last: number;
  total: number;
  previous?: string;
  next?: string;
}

interface Paging {
  /** The rest of the query, which the links keep. */
  state?: Record<string, string | number | undefined>;
  page: number;
  perPage: number;
  total: number;
}

/** Describes one page of a list, for a template and in the `X-Total-Count` and `Link` headers. */
export function pagerOf(response: Response, { state, page, perPage, total }: Paging): Pager {
  const { baseUrl, path } = response.req;
  const pages = Math.max(1, Math.ceil(total / perPage));
  const link = (to: number): string =>
    withQuery(baseUrl + path, { ...state, page: to === 1 ? undefined : to });
  const previous = page > 1 ? link(Math.min(page - 1, pages)) : undefined;
  const next = page < pages ? link(page + 1) : undefined;
  response.set("X-Total-Count", String(total));
  if (previous) response.links({ prev: previous });
  if (next) response.links({ next });
  const first = (page - 1) * perPage + 1;
  return { first: first > total ? 0 : first, last: Math.min(total, page * perPage), total, previous, next };
}
