package dev.loopmonitor.benchmarks.hastur;

import java.util.List;

import dev.loopmonitor.benchmarks.harness.BurstRounds;
import dev.loopmonitor.benchmarks.harness.BurstRounds.Ratio;
import dev.loopmonitor.benchmarks.harness.Bursts.Cost;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Readings;
import dev.loopmonitor.benchmarks.harness.Run;
import picocli.CommandLine.Option;

/** Compares Hastur with Datadog's client and with a bare send loop. */
public final class CounterReport extends Run {

	private static final double CALL_LIMIT = 1.0;

	private static final double LEAST_OF_PEERS_RATE = 0.8;

	/** From here on, the rate counts as the limit of one datagram for each message. */
	private static final double LEAST_OF_BARE_RATE = 0.9;

	@Option(names = "--rounds", description = "How many JVMs to start. An interval needs six.")
	int rounds = Readings.FEWEST_ROUNDS;

	@Option(names = "--seconds", description = "How long each runs, with its warm-up.")
	int seconds = 12;

	private final BurstRounds costs = new BurstRounds();

	private CounterReport() {
	}

	public static void main(String[] args) {
		launch(new CounterReport(), args);
	}

	@Override
	protected void measure() throws Exception {
		for (int round = 1; round <= this.rounds; round++) {
			progress("Round " + round);
			this.costs.run(Counters.class, this.seconds);
		}
		reportCalls();
		reportDelivery();
		check(this.costs.lost() == 0, this.costs.lost() + " messages were lost. Is net.core.rmem_max below 4 MB?");
	}

	private void reportCalls() {
		MarkdownTable table = new MarkdownTable("A call", "Hastur", "Datadog", "Ratio");
		for (String call : List.of(Counters.PLAIN, Counters.PREPARED, Counters.INLINE)) {
			Ratio ratio = this.costs.ratio(Counters.HASTUR + call, Counters.DATADOG + call, Cost::callerNanos);
			table.row(call, describeCall(Counters.HASTUR + call), describeCall(Counters.DATADOG + call), ratio);
			check(ratio.times() <= CALL_LIMIT, call + ": " + ratio + " times Datadog's call, over " + CALL_LIMIT);
		}
		table.row(Counters.CLOCK, "%.0f ns".formatted(this.costs.median(Counters.CLOCK, Cost::callerNanos)), "",
				this.costs.ratio(Counters.CLOCK, Counters.DATADOG + Counters.PLAIN, Cost::callerNanos));
		table.print();
	}

	private String describeCall(String client) {
		return "%.0f ns, %.0f bytes".formatted(this.costs.median(client, Cost::callerNanos),
				this.costs.median(client, Cost::callerBytes));
	}

	private void reportDelivery() {
		String hastur = Counters.HASTUR + Counters.PLAIN;
		String datadog = Counters.DATADOG + Counters.PLAIN;
		MarkdownTable table = new MarkdownTable("Sender", "Delivered a second", "Hastur's ratio to it",
				"CPU for a message in all threads, ns");
		for (String client : List.of(hastur, datadog, Counters.BARE)) {
			table.row(client, "%,.0f".formatted(this.costs.median(client, Cost::perSecond)),
					client.equals(hastur) ? "" : this.costs.ratio(hastur, client, Cost::perSecond),
					"%,.0f".formatted(this.costs.median(client, Cost::totalNanos)));
		}
		table.print();
		Ratio ofPeer = this.costs.ratio(hastur, datadog, Cost::perSecond);
		Ratio ofBare = this.costs.ratio(hastur, Counters.BARE, Cost::perSecond);
		check(ofPeer.times() >= LEAST_OF_PEERS_RATE || ofBare.times() >= LEAST_OF_BARE_RATE,
				"delivery: " + ofPeer + " times Datadog's, under " + LEAST_OF_PEERS_RATE + ", and " + ofBare
						+ " times the bare loop's, under " + LEAST_OF_BARE_RATE);
	}

}
