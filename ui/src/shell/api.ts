/** The types of a call to the API. */
import type { Endpoints } from './types';

type Id<R extends Route> = Endpoints[R]['id'] extends true ? [id: string] : [];
type Body<R extends Route> =
  Endpoints[R]['input'] extends Record<string, never> ? [] : [input: Endpoints[R]['input']];

/** The name of one of the API's routes. */
export type Route = keyof Endpoints;

/** The route's id if its path has one, and then its input if it takes any. */
export type RouteArguments<R extends Route> = [...Id<R>, ...Body<R>];

/** The route's answer. */
export type Output<R extends Route> = Endpoints[R]['output'];

/** A function that calls a route, and rejects with a `Failure`. */
export type Call = <R extends Route>(
  route: R,
  ...parameters: RouteArguments<R>
) => Promise<Output<R>>;
