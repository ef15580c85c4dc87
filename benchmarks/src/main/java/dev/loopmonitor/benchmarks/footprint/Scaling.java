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
			"Heap, MB");

	private static final List<ToIntFunction<Rig>> CALLS = List.of(Rig::endpoint, Rig::scrape, Rig::endInterval);

	private static final double LIMIT_MILLIS = 20;

	private static final double LIMIT_GROWTH = 10;

	private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

	@Option(names = "--calls", description = "Timed calls for each figure, after as many to warm up.")
	int calls = 100;

	private final MarkdownTable table = new MarkdownTable("Loops", "Culprits", "Listeners", FIGURES.get(0),
			FIGURES.get(1), FIGURES.get(2), FIGURES.get(3));

	private final Culprits culprits = new Culprits(100);

	private Scaling() throws ReflectiveOperationException {
	}

	public static void main(String[] args) throws ReflectiveOperationException {
		((Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME)).setLevel(Level.ERROR);
		launch(new Scaling(), args);
	}

	@Override
	protected void measure() throws Exception {
		// Loads and compiles the code, whose static data would count as the first row's.
		heapMegabytes(new Size(256, 10, 12));
		compare(List.of(new Size(26, 10, 12), new Size(260, 10, 12), new Size(26, 100, 12), new Size(26, 10, 120)));
		compare(List.of(new Size(26, 10, 12, true), new Size(26, 10, 120, true)));
		compare(List.of(new Size(256, 100, 12)));
		this.table.print();
	}

	/** Compares the first size with the others, which have ten times one of its parts. */
	private void compare(List<Size> sizes) throws Exception {
		double[][] figures = times(sizes);
		for (int row = 0; row < sizes.size(); row++) {
			Size size = sizes.get(row);
			figures[row][CALLS.size()] = heapMegabytes(size);
			addRow(size, figures[row], (row > 0) ? figures[0] : null);
			for (int i = 0; i < FIGURES.size(); i++) {
				check(figures[row][i] <= LIMIT_GROWTH * figures[0][i],
						FIGURES.get(i) + " grew over ten times at " + size);
			}
			check(Math.max(figures[row][0], figures[row][1]) <= LIMIT_MILLIS, "an answer takes over 20 ms at " + size);
		}
	}

	/**
	 * Calls the rigs by turns, so that the machine's changes of speed reach them alike.
	 */
	private double[][] times(List<Size> sizes) throws Exception {
		List<Rig> rigs = new ArrayList<>();
		for (Size size : sizes) {
			rigs.add(fill(size));
		}
		double[][] figures = new double[sizes.size()][FIGURES.size()];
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
		for (Rig rig : rigs) {
			rig.close();
		}
		return figures;
	}

	private Rig fill(Size size) throws Exception {
		progress(size.toString());
		Rig rig = new Rig(size, this.culprits);
		check(rig.culprits() >= size.culprits() && rig.endInterval() == size.listeners(), size + " was not reached");
		return rig;
	}

	private double heapMegabytes(Size size) throws Exception {
		Rig rig = fill(size);
		for (ToIntFunction<Rig> call : CALLS) {
			millis(rig, call);
		}
		// Netty's global executor holds on to a group for a second after its shutdown.
		Thread.sleep(1500);
		long monitored = Heap.liveBytes();
		rig.close();
		rig = null;
		return (monitored - heapWithPlainLoops(size.loops())) / 1e6;
	}

	private static long heapWithPlainLoops(int count) throws InterruptedException {
		EventLoopGroup loops = new MultiThreadIoEventLoopGroup(count, NioIoHandler.newFactory());
		Rig.start(loops);
		Thread.sleep(1500);
		long bytes = Heap.liveBytes();
		Rig.stop(loops);
		return bytes;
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
		List<Object> row = new ArrayList<>(List.of(size.loops(), size.culprits(),
				size.listeners() + (size.ownLimits() ? ", each with its own limits" : "")));
		for (int i = 0; i < figures.length; i++) {
			row.add("%.2f".formatted(figures[i]) + ((base != null) ? " (%.1fx)".formatted(figures[i] / base[i]) : ""));
		}
		this.table.row(row);
	}

}
