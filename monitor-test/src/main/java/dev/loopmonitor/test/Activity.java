package dev.loopmonitor.test;

import java.util.List;

import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.source.GroupKind;

/** Whether anything ran on a watched loop during a test. */
enum Activity {

	/** Something ran, or nothing had to. */
	ENOUGH,

	/** Nothing ran on a timed loop, but something may have on a probed one. */
	UNKNOWN,

	/** Nothing ran, so the test proves nothing. */
	NONE;

	static Activity between(MonitorSnapshot before, MonitorSnapshot after, MockClientUse mockClient) {
		return between(counted(before, mockClient), counted(after, mockClient));
	}

	private static List<GroupSnapshot> counted(MonitorSnapshot snapshot, MockClientUse mockClient) {
		return snapshot.groups()
			.stream()
			.filter((group) -> group.kind() == GroupKind.EVENT_LOOP || !mockClient.wasSeen())
			.toList();
	}

	private static Activity between(List<GroupSnapshot> before, List<GroupSnapshot> after) {
		if (spans(after) > spans(before)) {
			return ENOUGH;
		}
		return (probes(before) || probes(after)) ? UNKNOWN : NONE;
	}

	private static long spans(List<GroupSnapshot> groups) {
		long spans = 0;
		for (GroupSnapshot group : groups) {
			List<Bucket> histogram = group.histogram();
			spans += (histogram != null) ? histogram.stream().mapToLong(Bucket::count).sum() : 0;
		}
		return spans;
	}

	// A probe sees stalls but not short spans, so a running loop is all that it can show.
	private static boolean probes(List<GroupSnapshot> groups) {
		return groups.stream()
			.anyMatch((group) -> group.mode() == GroupSnapshot.Mode.PROBE && !group.loops().isEmpty());
	}

}
