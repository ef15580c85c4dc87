package dev.loopmonitor.benchmarks.soak;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

import dev.loopmonitor.benchmarks.harness.MarkdownTable;
import dev.loopmonitor.benchmarks.soak.Findings.Blocking;
import dev.loopmonitor.benchmarks.soak.Findings.Reported;
import dev.loopmonitor.loop.stall.Cause;

/**
 * Holds what the monitor reported against what was planted. One plant runs at a time, so
 * a stall belongs to the plant on whose thread it is, and whose request it overlaps.
 */
final class Ledger {

	/**
	 * Of all routes' blocked time. A healthy route does wait now and then, as for a
	 * class.
	 */
	private static final double STRAY_SHARE = 0.02;

	private final List<Planting> unjudged = new ArrayList<>();

	private final Map<Plant, Long> planted = new HashMap<>();

	private final Map<Plant, Long> named = new HashMap<>();

	private final Map<Plant, Long> routed = new HashMap<>();

	private final Map<String, Long> misses = new TreeMap<>();

	private final Map<String, Long> otherStalls = new TreeMap<>();

	private final Set<String> blamedInProfile = new HashSet<>();

	private final Consumer<String> log;

	private long blamedStalls;

	private long profiles;

	private long profilesWithShortCall;

	Ledger(Consumer<String> log) {
		this.log = log;
	}

	/** Takes the thread that it ran on, and when its request was sent and answered. */
	void planted(Plant plant, String thread, long start, long end) {
		this.unjudged.add(new Planting(plant, thread, start, end));
		this.planted.merge(plant, 1L, Long::sum);
	}

	/** Judges all that was planted since the last call. */
	void judge(Findings findings) {
		List<Planting> faults = this.unjudged.stream().filter((each) -> Plant.STALLS.contains(each.plant)).toList();
		this.unjudged.clear();
		faults.forEach((fault) -> judge(fault, findings.stalls().stream().filter(fault::overlaps).toList()));
		for (Reported stall : findings.stalls()) {
			faults.stream()
				.filter((fault) -> fault.explains(stall))
				.max(Comparator.comparingLong((fault) -> fault.overlap(stall)))
				.ifPresentOrElse((fault) -> judgeRoutes(stall, fault.plant), () -> judgeUnplanted(stall));
		}
		this.profiles++;
		if (findings.blocking().stream().map(Blocking::frame).anyMatch(Plant.SHORT_CALL.guilty())) {
			this.profilesWithShortCall++;
		}
		judgeProfile(findings);
	}

	private void judge(Planting fault, List<Reported> stalls) {
		if (stalls.stream().anyMatch((stall) -> stall.frame() != null && fault.plant.guilty().test(stall.frame()))) {
			this.named.merge(fault.plant, 1L, Long::sum);
			if (stalls.stream().anyMatch((stall) -> stall.routes().contains(fault.plant.route()))) {
				this.routed.merge(fault.plant, 1L, Long::sum);
			}
			return;
		}
		Optional<Reported> longest = stalls.stream()
			.max(Comparator.comparingLong((stall) -> stall.end() - stall.start()));
		String reason = longest.map(Ledger::whyUnnamed).orElse("no stall was reported");
		this.misses.merge(reason, 1L, Long::sum);
		this.log.accept("MISSED %s, answered in %d ms: %s. %s".formatted(fault.plant.name(), fault.end - fault.start,
				reason,
				longest.map(Reported::evidence).orElse(Instant.ofEpochMilli(fault.start) + " on " + fault.thread)));
	}

	private static String whyUnnamed(Reported stall) {
		if (!stall.cause().blamesCode()) {
			return "put down to `" + stall.cause().label() + "`";
		}
		if (stall.frame() != null) {
			return "another line was named";
		}
		return "`" + stall.cause().label()
				+ ((stall.samples() == 0) ? "`, but no stack" : "`, but no line in its stacks");
	}

	/** Loading classes does stall a loop, and the short call can overrun. */
	private void judgeUnplanted(Reported stall) {
		boolean shortCall = stall.frame() != null && Plant.SHORT_CALL.guilty().test(stall.frame());
		if (shortCall) {
			judgeRoutes(stall, Plant.SHORT_CALL);
		}
		else if (stall.cause() != Cause.CLASS_LOADING && (stall.cause().blamesCode() || !stall.routes().isEmpty())) {
			blame(stall);
		}
		this.otherStalls.merge(stall.cause().label(), 1L, Long::sum);
	}

	private void judgeRoutes(Reported stall, Plant plant) {
		if (!stall.routes().stream().allMatch(plant.route()::equals)) {
			blame(stall);
		}
	}

	private void blame(Reported stall) {
		this.blamedStalls++;
		this.log.accept("INNOCENT BLAMED: " + stall.evidence());
	}

	/** The profile is summed up since the start, so each mistake counts once. */
	private void judgeProfile(Findings findings) {
		for (Blocking hotspot : findings.blocking()) {
			List<String> rightful = Plant.FAULTS.stream()
				.filter((plant) -> plant.guilty().test(hotspot.frame()) || Plant.isHelper(hotspot.frame()))
				.map(Plant::route)
				.toList();
			if ((rightful.isEmpty() || !rightful.containsAll(hotspot.routes()))
					&& this.blamedInProfile.add(hotspot.frame())) {
				this.log.accept("INNOCENT BLAMED: " + hotspot.evidence());
			}
		}
		long all = findings.blockedMillis().values().stream().mapToLong(Long::longValue).sum();
		findings.blockedMillis().forEach((route, millis) -> {
			if (millis > STRAY_SHARE * all && Plant.FAULTS.stream().map(Plant::route).noneMatch(route::equals)
					&& this.blamedInProfile.add(route)) {
				this.log.accept(
						"INNOCENT BLAMED: route %s, blocked for %d ms of all routes' %d".formatted(route, millis, all));
			}
		});
	}

	long planted(List<Plant> plants) {
		return plants.stream().mapToLong((plant) -> this.planted.getOrDefault(plant, 0L)).sum();
	}

	long named() {
		return this.named.values().stream().mapToLong(Long::longValue).sum();
	}

	long routed() {
		return this.routed.values().stream().mapToLong(Long::longValue).sum();
	}

	long innocentsBlamed() {
		return this.blamedStalls + this.blamedInProfile.size();
	}

	boolean shortCallWasAlwaysNamed() {
		return this.profilesWithShortCall == this.profiles;
	}

	void print() {
		MarkdownTable plants = new MarkdownTable("Fault", "Planted", "Named", "With its route");
		Plant.STALLS.forEach((plant) -> plants.row("`" + plant.name() + "`", this.planted.getOrDefault(plant, 0L),
				this.named.getOrDefault(plant, 0L), this.routed.getOrDefault(plant, 0L)));
		plants.row("All stalls", planted(Plant.STALLS), named(), routed());
		plants.row("The short call, in each reading of the profile", this.profiles, this.profilesWithShortCall, "");
		plants.print();
		print("Why a planted stall was not named", this.misses);
		print("Cause of a stall that was not planted", this.otherStalls);
	}

	private static void print(String heading, Map<String, Long> counts) {
		MarkdownTable table = new MarkdownTable(heading, "Count");
		counts.forEach((key, count) -> table.row(key, count));
		table.print();
	}

	private record Planting(Plant plant, String thread, long start, long end) {

		boolean overlaps(Reported stall) {
			return stall.loop().equals(this.thread) && stall.start() <= this.end && stall.end() >= this.start;
		}

		long overlap(Reported stall) {
			return Math.min(stall.end(), this.end) - Math.max(stall.start(), this.start);
		}

		boolean explains(Reported stall) {
			String frame = stall.frame();
			return overlaps(stall) && (frame == null || this.plant.guilty().test(frame) || Plant.isHelper(frame));
		}

	}

}
