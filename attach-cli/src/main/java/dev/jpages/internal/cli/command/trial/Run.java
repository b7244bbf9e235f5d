package dev.jpages.internal.cli.command.trial;

import java.util.Map;

/**
 * One timed run.
 *
 * @param round from 1; the runs of a round follow each other, and are compared as a pair
 * @param hugeShare of the heap at its exit; where only bounds are known, the lower
 * @param values without the measures that this run could not give
 */
record Run(Arm arm, int round, double hugeShare, Map<Measure, Double> values) {}
