package dev.loopmonitor.sample.dashboard;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Predicate;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.stall.Stall;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.EventExecutor;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.openqa.selenium.interactions.PointerInput.Kind;
import reactor.netty.http.HttpResources;

import static dev.loopmonitor.sample.dashboard.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

/** Real faults on real loops, from the monitor through to the page. */
class DashboardFaultsIT extends ScriptedDashboard {

	private final LoopMonitor monitor = application.getBean(LoopMonitor.class);

	private final List<EventLoopGroup> groups = new ArrayList<>();

	@BeforeEach
	void settle() throws InterruptedException {
		assertThat(this.monitor.settle(Duration.ofMinutes(1))).isTrue();
	}

	@AfterEach
	void stopLoops() {
		this.groups.forEach((group) -> group.shutdownGracefully(0, 0, TimeUnit.SECONDS).syncUninterruptibly());
	}

	private EventLoopGroup loops(String name, int count) {
		EventLoopGroup group = MonitoredLoops.group(this.monitor, name, count, NioIoHandler.newFactory());
		this.groups.add(group);
		return group;
	}

	@Test
	void aSpikeKeepsItsMarkAndItsCulpritAfterAHundredLaterStalls() throws Exception {
		String group = "early-" + this.engine;
		loops(group, 1).submit(DashboardFaultsIT::stallEarly).get();
		EventLoopGroup later = loops("later", 8);
		List<Future<?>> stalls = new ArrayList<>();
		for (int i = 0; i < 120; i++) {
			stalls.add(later.submit(DashboardFaultsIT::stallLater));
		}
		for (Future<?> stall : stalls) {
			stall.get();
		}
		eventually(() -> assertThat(this.monitor.snapshot().stalls()).noneMatch((each) -> each.group().equals(group)));
		browser.open(proxy.dashboard() + "#range=60&group=" + group);
		browser.polling(() -> {
			assertThat(browser.marks()).isNotEmpty();
			browser.pressChart(Kind.MOUSE, browser.marks().get(browser.marks().size() - 1), 9);
			assertThat(browser.text("#interval .stalls")).contains("stallEarly").doesNotContain("stallLater");
			assertThat(browser.text("#interval .hotspots")).contains("stallEarly");
		});
		browser.screenshot("real-interval");
		browser.click("#interval .stalls a");
		assertThat(browser.text(".culprit[open]")).contains("stallEarly", "Thread.sleep");
		assertThat(browser.complaints()).isEmpty();
	}

	private static boolean stallEarly() throws InterruptedException {
		Thread.sleep(1200);
		return true;
	}

	private static boolean stallLater() throws InterruptedException {
		Thread.sleep(60);
		return true;
	}

	@Test
	void aCulpritsEvidenceAndReportSayWhichStallTheyAreFrom() throws Throwable {
		EventLoopGroup loop = loops("locks", 1);
		String id = contend(loop, "first-owner", () -> Thread.sleep(1000)).culprit();
		String culprit = "#culprit-" + id;
		browser.open(proxy.dashboard() + "#culprit=" + id);
		contend(loop, "second-owner", () -> {
			browser.polling(() -> assertThat(browser.text(culprit))
				.containsPattern("From the stall that is open now: .* on locks-.* Lock owner second-owner"));
			assertThat(browser.copy(culprit)).contains("open now", "has been stalled", "Lock owner: second-owner")
				.doesNotContain("first-owner");
		});
		Stall third = contend(loop, "third-owner", () -> Thread.sleep(150));
		Stall worst = this.monitor.snapshot()
			.culprits()
			.stream()
			.filter((each) -> each.id().equals(id))
			.findFirst()
			.orElseThrow()
			.worst();
		String lastEnded = culprit + " dd [data-show=stall][data-key^='" + third.sequence() + "-']";
		browser.polling(() -> assertThat(browser.texts(lastEnded)).hasSize(1));
		assertThat(browser.text(culprit))
			.containsPattern("From its worst stall: .* at [\\d:]+ on locks-.* Lock owner " + worst.lockOwner().name());
		browser.screenshot("two-owners");
		browser.click(lastEnded);
		assertThat(browser.text(".closed[open]")).contains("Lock owner third-owner");
	}

	/** Has the loop wait for a lock that a named thread holds, and returns the stall. */
	private Stall contend(EventLoopGroup loop, String owner, Executable meanwhile) throws Throwable {
		Predicate<Stall> heldUp = (stall) -> stall.lockOwner() != null && stall.lockOwner().name().equals(owner);
		Future<?> waiting;
		try (HeldLock lock = new HeldLock(owner)) {
			waiting = loop.submit(lock::waitFor);
			eventually(() -> assertThat(this.monitor.snapshot().stalls()).anyMatch(heldUp.and(Stall::open)));
			meanwhile.execute();
		}
		waiting.get();
		eventually(() -> assertThat(this.monitor.snapshot().stalls()).noneMatch(heldUp.and(Stall::open)));
		return this.monitor.snapshot().stalls().stream().filter(heldUp).findFirst().orElseThrow();
	}

	@Test
	void theCardOfAnOpenStallLeadsToItsCulpritAndOutlastsTheStall() throws Throwable {
		browser.open(proxy.dashboard());
		Stall stall = contend(loops("carded", 1), "card-owner", () -> {
			String card = "#open > [id^='open-" + openStallIn("carded").sequence() + "-']";
			browser.polling(() -> assertThat(browser.text(card)).contains("card-owner"));
			browser.click(card + " summary");
			browser.click(card + " [data-show=culprit]");
			assertThat(browser.text(".culprit[open]")).contains("HeldLock.waitFor", "Lock owner card-owner");
		});
		browser.polling(() -> assertThat(browser.text(".open[open]")).contains("carded-1 was stalled"));
		assertThat(browser.copy(".open[open]")).contains(stall.frame(), "Lock owner: card-owner");
	}

	private Stall openStallIn(String group) {
		return this.monitor.snapshot()
			.stalls()
			.stream()
			.filter((stall) -> stall.open() && stall.group().equals(group))
			.findFirst()
			.orElseThrow();
	}

	@Test
	void markupInTheNamesOfRealThreadsStaysText() throws Throwable {
		contend(loops(MARKUP, 1), "owner" + MARKUP, () -> {
			browser.open(proxy.dashboard());
			browser.polling(() -> assertThat(browser.text("#open")).contains(MARKUP + "-", "owner" + MARKUP));
			assertThat(browser.text("#application")).isEqualTo(MARKUP);
			assertNoMarkup();
		});
	}

	@Test
	void aDeadlockIsNamedInTheVerdict() {
		EventLoopGroup loops = loops("deadlocked", 2);
		ReentrantLock left = new ReentrantLock();
		ReentrantLock right = new ReentrantLock();
		CountDownLatch bothHeld = new CountDownLatch(2);
		List<Thread> threads = new CopyOnWriteArrayList<>();
		List<Future<?>> tasks = new ArrayList<>();
		for (List<ReentrantLock> order : List.of(List.of(left, right), List.of(right, left))) {
			tasks.add(loops.submit(() -> {
				threads.add(Thread.currentThread());
				return takeBoth(order, bothHeld);
			}));
		}
		try {
			browser.open(proxy.dashboard());
			browser.polling(() -> assertThat(browser.text("#verdict > .bad"))
				.contains("stalled right now, in a deadlock", "takeBoth"));
			assertThat(browser.texts("#open .tag")).contains("deadlock");
		}
		finally {
			threads.forEach(Thread::interrupt);
		}
		eventually(() -> assertThat(tasks).allMatch(Future::isDone));
	}

	private static boolean takeBoth(List<ReentrantLock> locks, CountDownLatch bothHeld) throws InterruptedException {
		locks.get(0).lock();
		bothHeld.countDown();
		bothHeld.await();
		locks.get(1).lockInterruptibly();
		return true;
	}

	@Test
	void stuckServerLoopsGetANoticeThatNamesTheAcceptingLoopAndTheRemedy() throws IOException {
		browser.open(address() + "/actuator/loopmonitor/dashboard");
		CountDownLatch release = new CountDownLatch(1);
		List<Future<?>> tasks = new ArrayList<>();
		try {
			// The page's connection may be on any loop, so all of them stall with the
			// accepting one.
			for (EventExecutor loop : HttpResources.get().onServer(true)) {
				tasks.add(loop.submit(() -> release.await(2, TimeUnit.MINUTES)));
			}
			browser.polling(() -> assertThat(browser.text("#outage"))
				.contains("the loop that accepts connections is stalled", "loopmonitor.management.own-loop=true"));
			browser.screenshot("acceptor");
		}
		finally {
			release.countDown();
		}
		eventually(() -> assertThat(tasks).allMatch(Future::isDone));
		browser.polling(() -> assertThat(browser.text("#verdict"))
			.contains("The loop that accepts connections was stalled", "loopmonitor.management.own-loop=true"));
		assertThat(browser.text("#outage")).isEmpty();
	}

}
