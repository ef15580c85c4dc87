package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Linux;
import dev.loopmonitor.benchmarks.harness.Linux.CpuTimes;
import dev.loopmonitor.benchmarks.service.Service;

/** One JVM of the {@link SharedService}, and a client for each of its variants. */
final class Bench implements AutoCloseable {

	/**
	 * A small young generation makes collections frequent, and so spreads them evenly.
	 */
	private static final List<String> OPTIONS = List.of("-Xms256m", "-Xmx256m", "-Xmn32m", "-XX:+UseG1GC",
			Service.loops(1));

	private static final String SERVICE_CPU = "0";

	private static final String LOAD_CPU = "1";

	private static final int CONNECTIONS = 16;

	private static final int WARM_UP_TURN_MILLIS = 200;

	private static final int WARM_UP_TURNS_PER_SERVER = 5;

	/** The JIT has settled once it takes less than this with so many servers in a row. */
	private static final double SETTLED_PERCENT = 5;

	private static final int QUIET_SERVERS = 3;

	private final Map<Variant, Client> clients = new EnumMap<>(Variant.class);

	private final List<Variant> variants;

	private final String path;

	private final ChildJvm jvm;

	Bench(Path javaHome, List<Variant> variants, String path) throws IOException, InterruptedException {
		this.variants = new ArrayList<>(variants);
		this.path = path;
		List<String> options = new ArrayList<>(OPTIONS);
		options.add("-D" + SharedService.VARIANTS + "="
				+ variants.stream().map(Variant::name).collect(Collectors.joining(",")));
		this.jvm = new ChildJvm(List.of(ChildJvm.java(javaHome)), SharedService.class, options);
		for (Variant variant : variants) {
			List<String> beans = ourBeans(variant);
			if (beans.isEmpty() == variant.isMonitored()) {
				throw new IllegalStateException(variant + " has these beans of ours: " + beans);
			}
		}
	}

	List<String> ourBeans(Variant variant) throws IOException, InterruptedException {
		return List.of(this.jvm.ask("beans " + variant, String[].class));
	}

	/**
	 * Gives every variant a new server, loop and connections, in a new order. They keep
	 * their luck with memory for as long as they last.
	 */
	void renew() throws IOException, InterruptedException {
		Collections.shuffle(this.variants);
		for (Variant variant : this.variants) {
			disconnect(variant);
			this.clients.put(variant,
					new Client(this.jvm.ask("serve " + variant, Integer.class), this.path, CONNECTIONS));
		}
	}

	private void disconnect(Variant variant) throws IOException {
		Client client = this.clients.remove(variant);
		if (client != null) {
			client.close();
		}
	}

	/**
	 * Loads one variant at a time until the JIT has settled, and then gives the service
	 * and the load a CPU each. Code that only one variant runs is compiled last, and
	 * until then costs many times as much.
	 * @return false if the time ran out first
	 */
	boolean warmUp(int mostSeconds) throws IOException, InterruptedException {
		long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(mostSeconds);
		int quiet = 0;
		do {
			CpuTimes before = cpuTimes();
			renew();
			for (int turn = 0; turn < WARM_UP_TURNS_PER_SERVER; turn++) {
				for (Variant variant : this.variants) {
					Client.saturate(List.of(client(variant)), WARM_UP_TURN_MILLIS, false);
				}
			}
			quiet = (compilersPercentSince(before) < SETTLED_PERCENT) ? quiet + 1 : 0;
		}
		while (quiet < QUIET_SERVERS && System.nanoTime() - end < 0);
		Linux.pin(this.jvm.pid(), SERVICE_CPU);
		Linux.pin(ProcessHandle.current().pid(), LOAD_CPU);
		return quiet == QUIET_SERVERS;
	}

	/** Returns the JIT's share of the service's CPU time. */
	private double compilersPercentSince(CpuTimes before) throws IOException {
		CpuTimes now = cpuTimes();
		return 100.0 * now.nanosSince(before, CpuTimes.COMPILERS) / now.nanosSince(before, (thread) -> true);
	}

	Client client(Variant variant) {
		return Objects.requireNonNull(this.clients.get(variant));
	}

	/** Returns the clients, in the order in which they were made. */
	List<Client> clients() {
		return this.variants.stream().map(this::client).toList();
	}

	void remove(Variant variant) throws IOException, InterruptedException {
		this.variants.remove(variant);
		disconnect(variant);
		this.jvm.ask("close " + variant, Boolean.class);
	}

	void start(Profiler profiler) throws IOException, InterruptedException {
		this.jvm.ask("start " + profiler, Boolean.class);
	}

	void stopProfiler() throws IOException, InterruptedException {
		this.jvm.ask("stop", Boolean.class);
	}

	long spans(Variant variant) throws IOException, InterruptedException {
		return this.jvm.ask("spans " + variant, Long.class);
	}

	CpuTimes cpuTimes() throws IOException {
		return Linux.cpuTimes(this.jvm.pid());
	}

	@Override
	public void close() throws IOException {
		for (Variant variant : this.variants) {
			disconnect(variant);
		}
		this.jvm.close();
		try {
			// A JVM chooses its compilers and threads by the CPUs that it inherits.
			Linux.pin(ProcessHandle.current().pid(), SERVICE_CPU + "," + LOAD_CPU);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

}
