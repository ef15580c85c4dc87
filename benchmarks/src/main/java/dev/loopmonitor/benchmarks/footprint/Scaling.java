package dev.loopmonitor.benchmarks.footprint;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.loopmonitor.benchmarks.footprint.Rig.Size;
import dev.loopmonitor.benchmarks.harness.Heap;
import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.harness.Readings;
import dev.loopmonitor.benchmarks.harness.Run;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;

/** Measures reading the monitor, and its heap, with ten times the loops and the rest. */
public final class Scaling extends Run {

	private static final List<String> FIGURES = List.of("Endpoint, ms", "Scrape, ms", "An interval's reports, ms",
			"Heap, MB", "Series");

	private static final List<ToIntFunction<Rig>> CALLS = List.of(Rig::endpoint, Rig::scrape, Rig::endInterval);

	private static final int REPORTS = 2;

	private static final double LIMIT_MILLIS = 20;

	private static final double LIMIT_GROWTH = 10;

	private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

	@Option(names = "--calls", description = "Timed calls for each figure, after as many to warm up.")
	int calls = 50;

	private final MarkdownTable table = new MarkdownTable("Loops", "Culprits", "Hot spots, routes, stacks", "Listeners",
			FIGURES.get(0), FIGURES.get(1), FIGURES.get(2), FIGURES.get(3), FIGURES.get(4));

	/** Keeps every rig's classes, so that none is collected between two weighings. */
	private final List<Object> code = new ArrayList<>();

	private double megabytesOfAPlainLoop;

	public static void main(String[] args) {
		((Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)).setLevel(Level.ERROR);
		launch(new Scaling(), args);
	}

	@Override
	protected void measure() throws Exception {
		// Loads the code, whose static data would count as the first row's.
		fill(new Size(4, 1, 1, 1), new double[FIGURES.size()]).close();
		this.megabytesOfAPlainLoop = weighPlainLoops(260) / 260;
		compare(List.of(new Size(26, 10, 6, 12), new Size(260, 10, 6, 12), new Size(26, 10, 60, 12),
				new Size(26, 10, 6, 120), new Size(260, 100, 60, 12)));
		compare(List.of(new Size(26, 10, 6, 12, true), new Size(26, 10, 6, 120, true)));
		this.table.print();
	}

	/**
	 * Compares the first size with the others, which have ten times some of its parts.
	 */
	private void compare(List<Size> sizes) throws Exception {
		double[][] figures = new double[sizes.size()][FIGURES.size()];
		List<Rig> rigs = new ArrayList<>();
		for (int row = 0; row < sizes.size(); row++) {
			rigs.add(fill(sizes.get(row), figures[row]));
		}
		time(rigs, figures);
		for (int row = 0; row < sizes.size(); row++) {
			Size size = sizes.get(row);
			addRow(size, figures[row], (row > 0) ? figures[0] : null);
			for (int i = 0; i < FIGURES.size(); i++) {
				// Each listener's report sums the buckets that all listeners' limits
				// make.
				double limit = (size.ownLimits() && i == REPORTS) ? LIMIT_GROWTH * LIMIT_GROWTH : LIMIT_GROWTH;
				check(figures[row][i] <= limit * figures[0][i],
						FIGURES.get(i) + " grew over " + Math.round(limit) + " times at " + size);
			}
			check(Math.max(figures[row][0], figures[row][1]) <= LIMIT_MILLIS, "an answer takes over 20 ms at " + size);
			rigs.get(row).close();
		}
	}

	/**
	 * Calls the rigs by turns, so that the machine's changes of speed reach them alike.
	 */
	private void time(List<Rig> rigs, double[][] figures) throws InterruptedException {
		for (int figure = 0; figure < CALLS.size(); figure++) {
			List<Readings> millis = Stream.generate(Readings::new).limit(rigs.size()).toList();
			for (int call = -this.calls; call < this.calls; call++) {
				for (int row = 0; row < rigs.size(); row++) {
					double time = millis(rigs.get(row), CALLS.get(figure));
					if (call >= 0) {
						millis.get(row).add(time);
					}
				}
			}
			for (int row = 0; row < rigs.size(); row++) {
				figures[row][figure] = millis.get(row).median();
			}
		}
	}

	/** Makes a rig, and fills in its heap and its series. */
	private Rig fill(Size size, double[] figures) throws Exception {
		progress(size.toString());
		Culprits culprits = new Culprits(size.culprits());
		Hotspots hotspots = size.newHotspots();
		this.code.addAll(List.of(culprits, hotspots));
		double before = liveMegabytes();
		Rig rig = new Rig(size, culprits, hotspots);
		check(rig.culprits() >= size.culprits() && rig.shows(size) && rig.endInterval() == size.listeners(),
				size + " was not reached");
		for (ToIntFunction<Rig> call : CALLS) {
			millis(rig, call);
		}
		figures[CALLS.size()] = Heap.liveBytes() / 1e6 - before - size.loops() * this.megabytesOfAPlainLoop;
		Contents contents = rig.contents();
		figures[CALLS.size() + 1] = (double) contents.series();
		contents.overTheirBounds().forEach((table) -> check(false, table + " is over its bound at " + size));
		return rig;
	}

	private static double weighPlainLoops(int count) throws InterruptedException {
		double before = liveMegabytes();
		EventLoopGroup loops = new MultiThreadIoEventLoopGroup(count, NioIoHandler.newFactory());
		Rig.start(loops);
		double megabytes = Heap.liveBytes() / 1e6 - before;
		Rig.stop(loops);
		return megabytes;
	}

	/** Netty's global executor holds on to a group for a second after its shutdown. */
	private static double liveMegabytes() throws InterruptedException {
		Thread.sleep(1300);
		return Heap.liveBytes() / 1e6;
	}

	private static double millis(Rig rig, ToIntFunction<Rig> call) throws InterruptedException {
		rig.work();
		long start = THREADS.getCurrentThreadCpuTime();
		if (call.applyAsInt(rig) == 0) {
			throw new IllegalStateException("The monitor gave an empty answer.");
		}
		return (THREADS.getCurrentThreadCpuTime() - start) / 1e6;
	}

	private void addRow(Size size, double[] figures, double @Nullable [] base) {
		List<Object> row = new ArrayList<>(
				List.of(size.loops(), size.culprits(), size.hotspots() + ", " + size.routes() + ", " + size.stacks(),
						size.listeners() + (size.ownLimits() ? ", each with its own limits" : "")));
		for (int i = 0; i < figures.length; i++) {
			row.add(((i > CALLS.size()) ? "%.0f" : "%.2f").formatted(figures[i])
					+ ((base != null) ? " (%.1fx)".formatted(figures[i] / base[i]) : ""));
		}
		this.table.row(row);
	}

}
