package dev.loopmonitor.benchmarks.detection;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

import dev.loopmonitor.benchmarks.service.planted.Case;

/**
 * How a tool did in one trial of one case.
 *
 * @param outcome the grade
 * @param cause the reasons that the tool gave, if any
 */
record Verdict(Outcome outcome, String cause) {

	/** The causes that tell a reader that no code is at fault. */
	private static final Set<String> EXCUSES = Set.of("gc", "paused", "starved");

	static Verdict of(Case planted, List<Alarm> alarms) {
		List<Alarm> pointing = alarms.stream().filter((alarm) -> !alarm.frames().isEmpty()).toList();
		List<Alarm> right = pointing.stream()
			.filter((alarm) -> alarm.frames().stream().anyMatch(planted::isGuilty))
			.toList();
		if (right.size() < pointing.size()) {
			return new Verdict(Outcome.WRONGLY_BLAMED, causes(pointing));
		}
		if (!right.isEmpty()) {
			return new Verdict(planted.isFault() ? Outcome.NAMED : Outcome.CLEARED, causes(right));
		}
		if (alarms.isEmpty()) {
			return new Verdict(planted.isFault() ? Outcome.MISSED : Outcome.QUIET, "");
		}
		boolean excused = alarms.stream().anyMatch((alarm) -> EXCUSES.contains(alarm.cause()));
		return new Verdict(planted.isFault() ? Outcome.NOTICED : excused ? Outcome.CLEARED : Outcome.UNEXPLAINED,
				causes(alarms));
	}

	private static String causes(List<Alarm> alarms) {
		return alarms.stream().map(Alarm::cause).distinct().sorted().collect(Collectors.joining(", "));
	}

	/** Describes the trials of one case, with counts if they differ. */
	static String describe(List<Verdict> trials) {
		List<Verdict> kinds = trials.stream().distinct().toList();
		return kinds.stream()
			.map((kind) -> ((kinds.size() > 1) ? trials.stream().filter(kind::equals).count() + " " : "")
					+ kind.outcome.label + (kind.cause.isEmpty() ? "" : " (" + kind.cause + ")"))
			.collect(Collectors.joining("; "));
	}

	enum Outcome {

		NAMED("named"), NOTICED("noticed"), MISSED("missed"), QUIET("quiet"), CLEARED("cleared"),
		UNEXPLAINED("unexplained"), WRONGLY_BLAMED("**wrongly blamed**");

		final String label;

		Outcome(String label) {
			this.label = label;
		}

	}

}
