package dev.loopmonitor.benchmarks.load;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.benchmarks.harness.ChildJvm;
import dev.loopmonitor.benchmarks.harness.Linux;

/**
 * Loads all variants at once, on one CPU. The kernel alternates them every few
 * milliseconds, so the machine's changes of speed reach them alike.
 */
final class Bench {

	private static final int WARM_UP_TURN_MILLIS = 100;

	private static final int ROUND_MILLIS = 1000;

	/** Time for the requests in flight to end, once the load has paused. */
	private static final int DRAIN_MILLIS = 50;

	private final List<Subject> subjects;

	private final List<ChildJvm> jvms;

	private final List<Load> loads = new ArrayList<>();

	Bench(List<Subject> subjects, List<String> paths, Signals signals) throws IOException, InterruptedException {
		this.subjects = subjects;
		this.jvms = subjects.stream().map(Subject::jvm).distinct().toList();
		for (Subject subject : subjects) {
			for (String path : paths) {
				this.loads.add(new Load(subject.jvm(), path, new Wrk(subject.port(), path, signals)));
			}
		}
	}

	/** Loads one server and route at a time, which leaves the JIT room to work. */
	void warmUp(int secondsForEachJvm) throws IOException, InterruptedException {
		for (ChildJvm jvm : this.jvms) {
			long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(secondsForEachJvm);
			while (System.nanoTime() < end) {
				for (Load load : this.loads) {
					if (load.jvm() == jvm) {
						load.wrk().load(WARM_UP_TURN_MILLIS);
					}
				}
			}
		}
	}

	void pin(String serviceCpu, String loadCpu) throws IOException, InterruptedException {
		for (ChildJvm jvm : this.jvms) {
			Linux.pin(jvm.pid(), serviceCpu);
		}
		for (Load load : this.loads) {
			Linux.pin(load.wrk().pid(), loadCpu);
		}
	}

	/** Returns what each variant has used in each round. */
	Map<Variant, List<Usage>> measure(String path, int rounds) throws IOException, InterruptedException {
		List<Wrk> wrks = new ArrayList<>(
				this.loads.stream().filter((load) -> load.path().equals(path)).map(Load::wrk).toList());
		Map<Variant, List<Usage>> usage = new EnumMap<>(Variant.class);
		for (int round = 0; round < rounds; round++) {
			Map<Variant, Subject.Meter> before = new EnumMap<>(Variant.class);
			for (Subject subject : this.subjects) {
				before.put(subject.variant(), subject.read());
			}
			long start = System.nanoTime();
			for (Wrk wrk : wrks) {
				wrk.resume();
			}
			Thread.sleep(ROUND_MILLIS);
			for (Wrk wrk : wrks) {
				wrk.pause();
			}
			long nanos = System.nanoTime() - start;
			Thread.sleep(DRAIN_MILLIS);
			for (Subject subject : this.subjects) {
				usage.computeIfAbsent(subject.variant(), (key) -> new ArrayList<>())
					.add(subject.since(Objects.requireNonNull(before.get(subject.variant())), nanos));
			}
			Collections.rotate(wrks, 1);
		}
		return usage;
	}

	/** Ends the load and the servers, and throws if a request failed. */
	void finish() throws IOException, InterruptedException {
		for (Load load : this.loads) {
			load.wrk().finish();
		}
		this.jvms.forEach(ChildJvm::close);
	}

	private record Load(ChildJvm jvm, String path, Wrk wrk) {
	}

}
