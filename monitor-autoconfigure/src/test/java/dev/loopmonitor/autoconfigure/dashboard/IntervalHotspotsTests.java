package dev.loopmonitor.autoconfigure.dashboard;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import dev.loopmonitor.loop.profile.Hotspot;
import dev.loopmonitor.loop.profile.Profile;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class IntervalHotspotsTests {

	private Instant now = Instant.EPOCH;

	private long busyNanos;

	private int snapshots;

	private Map<String, Integer> recent = Map.of();

	private Map<String, Integer> total = Map.of();

	private final IntervalHotspots hotspots = new IntervalHotspots(() -> this.busyNanos, this::snapshot);

	@Test
	void anIntervalHasOnlyWhatWasGainedInItEvenAsTheWindowMovesOn() {
		this.recent = this.total = Map.of("old", 50, "steady", 10);
		pass(1000);
		this.recent = Map.of("old", 40, "steady", 9);
		this.total = Map.of("old", 50, "steady", 11);
		assertThat(pass(1000)).isEqualTo(new Point.Hotspots(Instant.ofEpochMilli(1500), Instant.ofEpochMilli(3500),
				List.of(new Point.HotspotGain("steady", "steady", Cause.IO, 1))));
	}

	@Test
	void aNewLineCountsBeforeAndWhenItEntersTheListSinceTheStart() {
		this.recent = Map.of("new", 1);
		assertThat(gains(pass(1000))).containsExactly(1.0);
		this.recent = Map.of("new", 3);
		this.total = Map.of("new", 90);
		assertThat(gains(pass(1000))).containsExactly(2.0);
	}

	@Test
	void onlyTheLargestAreKept() {
		this.recent = Map.of("a", 1, "b", 7, "c", 2, "d", 6, "e", 3, "f", 5, "g", 4);
		assertThat(gains(pass(1000))).containsExactly(7.0, 6.0, 5.0, 4.0, 3.0);
	}

	@Test
	void idleLoopsCostNoSnapshotAndTheirIntervalsGetNoLaterHotSpot() {
		pass(1000);
		this.recent = Map.of("late", 1);
		assertThat(gains(pass(0))).as("the profile is behind").containsExactly(1.0);
		for (int i = 0; i < 10; i++) {
			assertThat(pass(1)).isNull();
		}
		assertThat(this.snapshots).isEqualTo(2);
		this.recent = Map.of("late", 2);
		assertThat(Objects.requireNonNull(pass(1000)).from()).isEqualTo(this.now.minusSeconds(2));
	}

	private Point.@Nullable Hotspots pass(int busyMillis) {
		this.now = this.now.plusSeconds(2);
		this.busyNanos += busyMillis * 1_000_000L;
		return this.hotspots.take(this.now.minusSeconds(2));
	}

	private static List<Double> gains(Point.@Nullable Hotspots hotspots) {
		return Objects.requireNonNull(hotspots).gains().stream().map(Point.HotspotGain::seconds).toList();
	}

	private MonitorSnapshot snapshot() {
		this.snapshots++;
		return new MonitorSnapshot(Instant.EPOCH, this.now, Duration.ZERO, List.of(), List.of(), List.of(), List.of(),
				Map.of(), Map.of(), Duration.ZERO, profile(this.recent), profile(this.total), 10, null, Duration.ZERO,
				List.of());
	}

	private Profile profile(Map<String, Integer> seconds) {
		List<Hotspot> spots = seconds.entrySet()
			.stream()
			.map((spot) -> new Hotspot(spot.getKey(), spot.getKey(), null, Cause.IO, true, List.of(),
					Duration.ofSeconds(spot.getValue()), Duration.ZERO, 3, false))
			.toList();
		return new Profile(Instant.EPOCH, this.now.minusMillis(500), Duration.ZERO, Duration.ZERO, Duration.ZERO, null,
				Duration.ZERO, null, 0, spots, List.of());
	}

}
