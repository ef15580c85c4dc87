package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.benchmarks.harness.Linux.CpuTimes;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Readings;
import dev.loopmonitor.benchmarks.harness.Readings.Change;
import dev.loopmonitor.benchmarks.harness.Run;
import dev.loopmonitor.benchmarks.service.Routes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServer;
import tools.jackson.databind.json.JsonMapper;

/**
 * Measures the CPU time of a request, in two ways.
 * <p>
 * <em>Side by side</em>, all variants share one CPU. The kernel alternates them every few
 * milliseconds, so the machine's changes of speed reach them alike, and their loops'
 * times can be compared closely. <em>By turns</em>, one loop has that CPU to itself. That
 * shows what all other threads spend, which work by the clock, and it is the only way to
 * measure a profiler, which covers the whole JVM.
 */
public final class RequestCost extends Run {

	private static final double LIMIT_PERCENT = 1.2;

	private static final double FOLLOWING_LIMIT_PERCENT = 0.5;

	private static final int LEAD_IN_MILLIS = 200;

	private static final int SET_MILLIS = 1500;

	/** Both the monitor and Flight Recorder have work that comes once a second. */
	private static final int TURN_MILLIS = 1000;

	@Option(names = "--jvms", description = "How many JVMs to measure, one after the other.")
	int jvms = 1;

	@Option(names = "--warm-up", description = "The most seconds of warm-up for each JVM.")
	int warmUpSeconds = 180;

	@Option(names = "--sets", description = "Sets of new loops in each JVM, side by side.")
	int sets = 70;

	@Option(names = "--rounds", description = "Rounds in each JVM, by turns.")
	int rounds = 18;

	@Option(names = "--json", description = "Load the route that calls another process, not the trivial one.")
	boolean json;

	private final Map<Variant, Readings> sideBySide = new EnumMap<>(Variant.class);

	private final Turn off = new Turn(Variant.OFF, null);

	private final Turn control = new Turn(Variant.CONTROL, null);

	private final Turn on = new Turn(Variant.ON, null);

	private final List<Turn> peers = List.of(new Turn(Variant.OFF, Profiler.FLIGHT_RECORDER),
			new Turn(Variant.OFF, Profiler.ASYNC_PROFILER));

	public static void main(String[] args) {
		launch(new RequestCost(), args);
	}

	@Override
	protected void measure() throws Exception {
		String path = this.json ? "/quote?upstream=" + startUpstream() : "/trivial";
		List<Variant> variants = new ArrayList<>(List.of(Variant.values()));
		for (int jvm = 0; jvm < this.jvms; jvm++) {
			Collections.reverse(variants);
			try (Bench bench = new Bench(Path.of(System.getProperty("java.home")), variants, path)) {
				checkThatFollowingDiffers(bench);
				// A profiler's first start throws compiled code away.
				for (Profiler profiler : Profiler.values()) {
					bench.start(profiler);
					bench.stopProfiler();
				}
				progress("Warming up");
				doubtUnless(bench.warmUp(this.warmUpSeconds), "the JIT had not settled. Raise --warm-up.");
				progress("Side by side");
				measureSideBySide(bench);
				bench.remove(Variant.UNFOLLOWED);
				bench.remove(Variant.EMPTY);
				progress("By turns");
				measureByTurns(bench);
			}
		}
		report();
	}

	private static int startUpstream() {
		byte[] stock = JsonMapper.shared().writeValueAsBytes(Routes.Stock.EXAMPLE);
		return HttpServer.create()
			.host("127.0.0.1")
			.port(0)
			.handle((request, response) -> response.header("Content-Type", "application/json")
				.sendByteArray(Mono.just(stock)))
			.bindNow()
			.port();
	}

	private void checkThatFollowingDiffers(Bench bench) throws IOException, InterruptedException {
		List<String> beans = new ArrayList<>(bench.ourBeans(Variant.ON));
		beans.removeAll(bench.ourBeans(Variant.UNFOLLOWED));
		progress("Beans that follow requests: " + beans);
		check(!beans.isEmpty(), "requests.enabled=false removed no bean");
	}

	private void measureSideBySide(Bench bench) throws IOException, InterruptedException {
		long spans = bench.spans(Variant.ON);
		long requests = 0;
		for (int set = 0; set < this.sets; set++) {
			bench.renew();
			Client.saturate(bench.clients(), LEAD_IN_MILLIS, true);
			CpuTimes before = bench.cpuTimes();
			Client.saturate(bench.clients(), SET_MILLIS, true);
			CpuTimes after = bench.cpuTimes();
			requests += bench.client(Variant.ON).answered();
			for (Variant variant : Variant.values()) {
				loop(variant).add(after.nanosSince(before, variant::ownsLoop) / 1e3 / bench.client(variant).answered());
			}
		}
		check(bench.spans(Variant.ON) - spans >= requests, "the monitor did not time the requests");
	}

	private Readings loop(Variant variant) {
		return this.sideBySide.computeIfAbsent(variant, (key) -> new Readings());
	}

	private void measureByTurns(Bench bench) throws IOException, InterruptedException {
		List<Turn> turns = turns();
		for (int round = 0; round < this.rounds; round++) {
			bench.renew();
			Collections.shuffle(turns);
			for (Turn turn : turns) {
				turn.take(bench);
			}
		}
	}

	private List<Turn> turns() {
		List<Turn> turns = new ArrayList<>(List.of(this.off, this.control, this.on));
		turns.addAll(this.peers);
		return turns;
	}

	private void report() {
		MarkdownTable loops = new MarkdownTable("Side by side", "Loop's CPU for a request, microseconds", "Added");
		for (Variant variant : Variant.values()) {
			loops.row(variant.title, "%.1f".formatted(loop(variant).median()),
					(variant != Variant.OFF) ? loop(variant).against(loop(Variant.OFF)).precisely() : "");
		}
		loops.print();
		MarkdownTable turns = new MarkdownTable("By turns", "Loop's CPU for a request, microseconds",
				"Added on the loop", "Added on other threads", "Both", "JIT, left out");
		for (Turn turn : turns()) {
			turns.row(turn.title(), "%.1f".formatted(turn.loop.median()), turn.loop.against(this.off.loop).precisely(),
					turn.others.minus(this.off.others).precisely(), turn.against(this.off).precisely(),
					"%.1f%%".formatted(turn.compilers.mean()));
		}
		turns.print();
		Change noise = loop(Variant.CONTROL).against(loop(Variant.OFF));
		Change total = loop(Variant.ON).against(loop(Variant.OFF)).plus(this.on.others.minus(this.off.others));
		Change following = loop(Variant.ON).against(loop(Variant.UNFOLLOWED));
		System.out.println("All defaults, the loop side by side plus other threads by turns: " + total.precisely());
		System.out.println("Of that, following requests on the loop: " + following.precisely());
		checkLimit(total, noise.plus(this.control.others.minus(this.off.others)), LIMIT_PERCENT, "All defaults: ");
		checkLimit(following, noise, FOLLOWING_LIMIT_PERCENT, "Following requests: ");
		for (Turn peer : this.peers) {
			Change theirs = peer.against(this.off);
			System.out.println("The monitor costs %.2f times as much as %s"
				.formatted(total.percent() / theirs.percent(), peer.title()));
			checkBelow(total, theirs, "The monitor against " + peer.title() + ": ");
		}
	}

	/**
	 * One subject's turns.
	 *
	 * @param loop the loop's CPU time for a request, in microseconds
	 * @param others that of the other threads, collectors included, in % of the loop's
	 * @param compilers the same for the JIT
	 */
	private record Turn(Variant variant, @Nullable Profiler profiler, Readings loop, Readings others,
			Readings compilers) {

		Turn(Variant variant, @Nullable Profiler profiler) {
			this(variant, profiler, new Readings(), new Readings(), new Readings());
		}

		String title() {
			return (this.profiler != null) ? this.profiler.title : this.variant.title;
		}

		void take(Bench bench) throws IOException, InterruptedException {
			if (this.profiler != null) {
				bench.start(this.profiler);
			}
			List<Client> client = List.of(bench.client(this.variant));
			Client.saturate(client, LEAD_IN_MILLIS, true);
			CpuTimes before = bench.cpuTimes();
			Client.saturate(client, TURN_MILLIS, true);
			CpuTimes after = bench.cpuTimes();
			if (this.profiler != null) {
				bench.stopProfiler();
			}
			long loop = after.nanosSince(before, this.variant::ownsLoop);
			long compilers = after.nanosSince(before, CpuTimes.COMPILERS);
			// The monitor is idle in another's turn, and no part of that one's cost.
			long others = after.nanosSince(before,
					(thread) -> this.variant.isMonitored() || !CpuTimes.MONITOR.test(thread)) - loop - compilers;
			if (loop < others) {
				throw new IllegalStateException("The loop of " + this.variant + " did not serve the requests.");
			}
			this.loop.add(loop / 1e3 / client.get(0).answered());
			this.others.add(100.0 * others / loop);
			this.compilers.add(100.0 * compilers / loop);
		}

		Change against(Turn baseline) {
			return this.loop.against(baseline.loop).plus(this.others.minus(baseline.others));
		}

	}

}
