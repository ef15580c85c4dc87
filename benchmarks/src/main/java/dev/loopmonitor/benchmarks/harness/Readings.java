package dev.loopmonitor.benchmarks.harness;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Repeated readings of one quantity. */
public final class Readings {

	/** With fewer rounds than this, no interval has a confidence of 95%. */
	public static final int FEWEST_ROUNDS = 6;

	private final List<Double> values = new ArrayList<>();

	public void add(double value) {
		this.values.add(value);
	}

	public double median() {
		double[] sorted = this.values.stream().mapToDouble(Double::doubleValue).sorted().toArray();
		return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
	}

	public double mean() {
		return this.values.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
	}

	public double min() {
		return Collections.min(this.values);
	}

	public double max() {
		return Collections.max(this.values);
	}

	/** Compares each reading with the one of the same round in the baseline. */
	public Change against(Readings baseline) {
		int rounds = this.values.size();
		// Only as logarithms do a doubling and a halving cancel out.
		double[] logs = IntStream.range(0, rounds)
			.mapToDouble((i) -> Math.log(this.values.get(i) / baseline.values.get(i)))
			.toArray();
		// The median of the pairs' means (Hodges and Lehmann) shrugs off a disturbed
		// round.
		double[] means = IntStream.range(0, rounds)
			.boxed()
			.flatMapToDouble(
					(i) -> IntStream.range(i, rounds).mapToDouble((j) -> 100 * Math.expm1((logs[i] + logs[j]) / 2)))
			.sorted()
			.toArray();
		int last = means.length - 1;
		int outside = (int) Math.max(0,
				means.length / 2.0 - 0.5 - 1.96 * Math.sqrt(means.length * (2 * rounds + 1) / 12.0));
		return new Change((means[last / 2] + means[means.length / 2]) / 2,
				(means[last - outside] - means[outside]) / 2);
	}

	/**
	 * Subtracts the baseline's reading of the same round from each, for readings that are
	 * percentages already. It takes the mean, since work that comes in few rounds counts.
	 */
	public Change minus(Readings baseline) {
		Readings differences = new Readings();
		IntStream.range(0, this.values.size())
			.forEach((i) -> differences.add(this.values.get(i) - baseline.values.get(i)));
		return new Change(differences.mean(), differences.margin());
	}

	/** Returns half the width of the mean's 95% confidence interval. */
	public double margin() {
		double mean = mean();
		int freedom = this.values.size() - 1;
		double squares = this.values.stream().mapToDouble((value) -> (value - mean) * (value - mean)).sum();
		// Student's t, to within 0.01 from 5 degrees of freedom on.
		double t = 1.96 + 2.37 / freedom + 3.4 / freedom / freedom;
		return t * Math.sqrt(squares / freedom / this.values.size());
	}

	/**
	 * A difference from a baseline.
	 *
	 * @param percent its size
	 * @param margin half the width of its 95% confidence interval
	 */
	public record Change(double percent, double margin) {

		/**
		 * Returns the smallest difference that a run with this as its control can show.
		 */
		public double noise() {
			return Math.abs(this.percent) + this.margin;
		}

		/** Adds a difference that was measured independently. */
		public Change plus(Change other) {
			return new Change(this.percent + other.percent, Math.hypot(this.margin, other.margin));
		}

		/** Writes it with as many digits as its margin calls for. */
		public String precisely() {
			return (this.margin < 0.05) ? "%+.3f%% +/- %.3f".formatted(this.percent, this.margin)
					: "%+.2f%% +/- %.2f".formatted(this.percent, this.margin);
		}

		@Override
		public String toString() {
			return "%+.1f%% +/- %.1f".formatted(this.percent, this.margin);
		}

	}

}
