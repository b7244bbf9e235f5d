package dev.jpages.internal.room;

import java.io.IOException;

/**
 * One thing that is rationed. No limit is room enough; an exception makes the answer "unknown".
 *
 * @param <T> what it is read from
 */
interface Resource<T> {
  /** Reads on from "cannot tell the room for". */
  String name();

  Room roomFor(Demand demand, T source) throws IOException;
}
