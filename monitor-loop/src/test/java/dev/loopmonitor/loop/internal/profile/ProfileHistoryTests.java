package dev.loopmonitor.loop.internal.profile;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.publish.CulpritKey;
import dev.loopmonitor.loop.internal.stack.Site;
import dev.loopmonitor.loop.profile.Hotspot;
import dev.loopmonitor.loop.profile.Profile;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class ProfileHistoryTests {

	private static final long MILLI = 1_000_000;

	private static final long SECOND = 1000 * MILLI;

	private final List<String> entries = new ArrayList<>();

	private final HotspotNotices notices = new HotspotNotices(Set.of("muted"),
			(message, fields) -> this.entries.add(message), () -> this.entries.add("dropped"));

	private long now;

	private static ProfileShare share(String id, Cause cause, long millis, boolean inStall) {
		Site site = new Site(new StackTraceElement("shop.Prices", id, "Prices.java", 31), true, "java.net.Socket.read",
				"GET /price");
		return new ProfileShare(new CulpritKey(id, site.frame(), cause), site, List.of("a;b\n.c(D.java)", site.frame()),
				millis * MILLI, inStall, GroupKind.EVENT_LOOP);
	}

	private void run(int seconds, ProfileShare share) {
		for (int i = 0; i < seconds; i++) {
			this.now += SECOND;
			this.notices.add(this.now, SECOND, List.of(share, share));
		}
	}

	@Test
	void lineThatBlocksIsLoggedWithinSecondsAndThenOnceAMinute() {
		run(3, share("find", Cause.IO, 50, false));
		assertThat(this.entries).singleElement()
			.asString()
			.startsWith(
					"Event loops are blocked for 100 ms a second (io) at shop.Prices.find(Prices.java:31) [culprit find]")
			.contains("Route: GET /price", "Calling: java.net.Socket.read", Cause.IO.advice());
		run(130, share("find", Cause.IO, 50, false));
		assertThat(this.entries).hasSize(3);
	}

	@Test
	void entryHasAStackThatIsNotKeptAfterwards() {
		ProfileShare share = share("find", Cause.IO, 50, false);
		WeakReference<List<String>> stack = new WeakReference<>(share.stack());
		run(3, share);
		assertThat(this.entries).singleElement().asString().contains(".c(D.java)");
		share = share("other", Cause.IO, 1, false);
		run(1, share);
		await().until(() -> {
			System.gc();
			return stack.get() == null;
		});
	}

	@Test
	void littleBlockingBurstsStallsComputingAndMutedLinesAreNotLogged() {
		run(30, share("little", Cause.IO, 9, false));
		run(2, share("burst", Cause.IO, 400, false));
		run(30, share("stall", Cause.IO, 400, true));
		run(30, share("hash", Cause.CPU, 400, false));
		run(30, share("muted", Cause.IO, 400, false));
		assertThat(this.entries).isEmpty();
	}

	@Test
	void thousandsOfHotSpotsStayBoundedAndKeepTheLargest() {
		MonitorLog log = new MonitorLog(Runnable::run);
		ProfileHistory history = new ProfileHistory(Duration.ofMinutes(5), Set.of(), log, () -> {
		}, 0);
		for (int second = 1; second <= 400; second++) {
			List<ProfileShare> shares = new ArrayList<>(List.of(share("largest", Cause.CPU, 500, false)));
			for (int i = 0; i < 90; i++) {
				shares.add(share("m" + second + "_" + i / 3, Cause.IO, 40, true));
			}
			history.add(second * SECOND, SECOND, 8 * SECOND,
					new LoopTime(4100 * MILLI, 500 * MILLI, 3600 * MILLI, 0, 0), shares);
		}
		Profile profile = history.recent(Instant.EPOCH, 400 * SECOND);
		assertThat(profile.hotspots()).hasSize(50).first().extracting(Hotspot::id).isEqualTo("largest");
		assertThat(Duration.between(profile.from(), profile.to()).toSeconds()).isBetween(300L, 310L);
		assertThat(history.series().named()).hasSize(20);
		assertThat(history.collapsedStacks().lines()).hasSizeLessThan(31 * 192 + 4)
			.allMatch((line) -> line.matches("[^\\n]+ \\d+"))
			.anyMatch((line) -> line.contains(";a,b .c;"));
		assertThat(log.health().count(Drop.HOTSPOTS)).isPositive();
		assertThat(log.health().count(Drop.PROFILE_STACKS)).isPositive();
	}

	@Test
	void stacksAreCutWhileTheWindowHasTooManyMethods() {
		MonitorLog log = new MonitorLog(Runnable::run);
		ProfileHistory history = new ProfileHistory(Duration.ofMinutes(5), Set.of(), log, () -> {
		}, 0);
		for (int second = 1; second <= 200; second++) {
			addStack(history, second, "Step" + second, 1);
		}
		assertThat(history.collapsedStacks().lines().filter((line) -> line.contains("Step")))
			.hasSize(StackMethods.MAX_METHODS / 40);
		assertThat(history.collapsedStacks())
			.contains("shop.Prices.find;[io] " + (200 - StackMethods.MAX_METHODS / 40));
		assertThat(log.health().count(Drop.PROFILE_STACKS)).isEqualTo(200 - StackMethods.MAX_METHODS / 40);
		addStack(history, 201, "Step1", 2);
		assertThat(history.collapsedStacks()).as("known methods, at other lines").contains("Step1.m0;[io] 2\n");
		addStack(history, 450, "Later", 1);
		assertThat(history.collapsedStacks()).as("once the first have left the window").contains("Later.m0;[io] 1\n");
	}

	private static void addStack(ProfileHistory history, int second, String type, int line) {
		ProfileShare share = share("find", Cause.IO, 1, false);
		List<String> stack = IntStream.range(0, 40).mapToObj((i) -> type + ".m" + i + "(A.java:" + line + ")").toList();
		history.add(second * SECOND, SECOND, SECOND, new LoopTime(MILLI, 0, MILLI, 0, 0),
				List.of(new ProfileShare(share.culprit(), share.site(), stack, MILLI, false, share.kind())));
	}

}
