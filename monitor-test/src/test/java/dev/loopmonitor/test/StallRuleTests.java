package dev.loopmonitor.test;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.TimeBreakdown;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class StallRuleTests {

	// The times are milliseconds: the threshold, computing, class loading and I/O. The
	// owner "call" is a line of the shop's that is calling a library.
	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			true  | 50  | IO            | shop | 20  | 400 | 100
			true  | 50  | CLASS_LOADING | lib  | 20  | 400 | 100
			false | 50  | CLASS_LOADING | shop | 20  | 400 | 10
			false | 50  | CPU           | shop | 40  | 30  | 0
			true  | 50  | CPU           | shop | 100 | 400 | 0
			false | 50  | CLASS_LOADING | shop | 120 | 400 | 0
			false | 50  | CPU           | lib  | 120 | 400 | 0
			true  | 50  | CLASS_LOADING | lib  | 300 | 400 | 0
			true  | 50  | CPU           | lib  | 60  | 0   | 0
			true  | 5   | CPU           | shop | 10  | 0   | 0
			false | 5   | CPU           | call | 8   | 0   | 0
			true  | 5   | CPU           | call | 12  | 0   | 0
			false | 5   | CPU           | lib  | 10  | 0   | 0
			false | 5   | CPU           |      | 10  | 0   | 0
			false | 5   | FLOOD         | lib  | 10  | 0   | 0
			true  | 5   | CPU           | lib  | 300 | 0   | 0
			true  | 5   | CPU           |      | 300 | 0   | 0
			false | 5   | FLOOD         |      | 300 | 0   | 0
			true  | 5   | IO            | lib  | 0   | 0   | 10
			false | 500 | CLASS_LOADING | lib  | 300 | 400 | 0
			""")
	void decidesFromTheBreakdown(boolean fails, long threshold, Cause cause, String owner, long computing, long loading,
			long io) {
		String excuse = rule(threshold).excuse(stall(cause, owner, computing, loading, io));
		assertThat(excuse == null).as("fails; the excuse is %s", excuse).isEqualTo(fails);
	}

	@Test
	void countsUnseenTimeOnlyIfMostWasSeen() {
		assertThat(rule(50).excuse(stall(Cause.CPU, "shop", 48, 0, 0, 7))).isNull();
		assertThat(rule(5).excuse(stall(Cause.CPU, "shop", 3, 2, 0, 73))).contains("3 ms is within the threshold");
	}

	@Test
	void classLoadingOnASchedulerLeavesItsComputingThresholdWhole() {
		assertThat(rule(50).excuse(coldSchedulerStall(900))).contains("a scheduler may compute for 1000 ms");
		assertThat(rule(50).excuse(coldSchedulerStall(1100))).isNull();
	}

	private static Stall coldSchedulerStall(long computing) {
		Stall stall = stall(Cause.CLASS_LOADING, "shop", computing, 2000, 0);
		return new Stall(1, "parallel", "parallel-1", stall.start(), stall.duration(), false, stall.cause(), null, null,
				stall.frame(), null, null, null, List.of(), 1, stall.breakdown(), false, GroupKind.SCHEDULER, null,
				null, null);
	}

	@Test
	void saysHowMuchItExcused() {
		assertThat(rule(50).excuse(stall(Cause.CLASS_LOADING, "shop", 20, 400, 0)))
			.isEqualTo("400 ms was class loading, and the code's own 20 ms is within the threshold");
	}

	@Test
	void failureSaysWhatPartOfTheStallItExcused() {
		StallReport report = new StallReport(rule(50));
		report.add(stall(Cause.IO, "shop", 20, 400, 100));
		assertThat(report.failure()).contains("Excused: 400 ms was class loading. The rest is too long by itself.");
	}

	@Test
	void onlyTheCodesOwnCausesFail() {
		assertThat(
				Stream.of(Cause.values()).filter((cause) -> rule(50).excuse(stall(cause, "shop", 999, 0, 0)) == null))
			.containsExactlyInAnyOrder(Cause.CPU, Cause.WAITING, Cause.LOCK, Cause.IO, Cause.FLOOD,
					Cause.CLASS_LOADING);
	}

	@Test
	void aStallWithoutALineMayBeAnAllowedOne() {
		assertThat(rule(50, "shop.Till").excuse(stall(Cause.IO, null, 0, 0, 100))).contains("may be an allowed one");
	}

	private static StallRule rule(long threshold, String... allowed) {
		return new StallRule(Duration.ofMillis(threshold), Duration.ofSeconds(1),
				AllowList.EMPTY.plus(List.of(allowed)), (type) -> type.equals("shop.Stock"));
	}

	private static Stall stall(Cause cause, String owner, long computing, long loading, long io) {
		return stall(cause, owner, computing, loading, io, 0);
	}

	private static Stall stall(Cause cause, String owner, long computing, long loading, long io, long unknown) {
		Duration none = Duration.ZERO;
		TimeBreakdown time = new TimeBreakdown(Duration.ofMillis(computing), Duration.ofMillis(loading), none, none,
				Duration.ofMillis(io), none, none, none, none, Duration.ofMillis(unknown));
		String operation = "call".equals(owner) ? "lib.Meters.counter" : null;
		String frame = (owner != null) ? owner.replace("call", "shop") + ".Stock.reserve(Stock.java:41)" : null;
		return new Stall(1, "group", "loop", Instant.EPOCH, Duration.ofMillis(computing + loading + io + unknown),
				false, cause, null, null, frame, operation, null, null, List.of(), 1, time, false, GroupKind.EVENT_LOOP,
				null, null, null);
	}

}
