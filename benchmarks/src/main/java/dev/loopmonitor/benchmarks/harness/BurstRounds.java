package dev.loopmonitor.benchmarks.harness;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

import dev.loopmonitor.benchmarks.harness.Bursts.Cost;

/** The costs that {@link Bursts} has measured, in a new JVM for each round. */
public final class BurstRounds {

	private final List<Cost> costs = new ArrayList<>();

	/** Runs one round, of which the last four tenths count. */
	public void run(Class<?> main, int seconds, String... jvmOptions) throws IOException, InterruptedException {
		List<String> options = new ArrayList<>(List.of(jvmOptions));
		options.addAll(List.of("-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch", "-D" + Bursts.SECONDS + "=" + seconds));
		try (ChildJvm jvm = new ChildJvm(main, options)) {
			this.costs.addAll(List.of(jvm.ask(Bursts.QUESTION, Cost[].class)));
		}
	}

	public double median(String client, ToDoubleFunction<Cost> figure) {
		return readings(client, figure).median();
	}

	/** Compares two clients within each round. */
	public Ratio ratio(String client, String peer, ToDoubleFunction<Cost> figure) {
		Readings.Change change = readings(client, figure).against(readings(peer, figure));
		return new Ratio(1 + change.percent() / 100, change.margin() / 100);
	}

	/** Returns how many calls of all clients never arrived. */
	public long lost() {
		return this.costs.stream().mapToLong(Cost::lost).sum();
	}

	private Readings readings(String client, ToDoubleFunction<Cost> figure) {
		Readings readings = new Readings();
		this.costs.stream().filter((cost) -> cost.name().equals(client)).mapToDouble(figure).forEach(readings::add);
		return readings;
	}

	/**
	 * A figure as a multiple of a peer's.
	 *
	 * @param margin half the width of its 95% confidence interval
	 */
	public record Ratio(double times, double margin) {

		@Override
		public String toString() {
			return "%.2f +/- %.2f".formatted(this.times, this.margin);
		}

	}

}
