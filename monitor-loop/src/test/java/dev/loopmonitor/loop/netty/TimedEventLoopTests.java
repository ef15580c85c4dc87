package dev.loopmonitor.loop.netty;

import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

import dev.loopmonitor.loop.Latches;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.ManualLoops;
import dev.loopmonitor.loop.internal.recording.RecorderGroup;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.snapshot.LoopSnapshot;
import io.netty.channel.IoEventLoop;
import dev.loopmonitor.loop.stall.Stall;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.IoHandle;
import io.netty.channel.IoHandler;
import io.netty.channel.SingleThreadEventLoop;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.kqueue.KQueueIoHandle;
import io.netty.channel.local.LocalIoHandle;
import io.netty.channel.local.LocalIoHandler;
import io.netty.channel.nio.NioIoHandle;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.uring.IoUringIoHandle;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

class TimedEventLoopTests {

	private final ManualLoops loops = new ManualLoops();

	private final List<Long> millis = new ArrayList<>();

	private final IoEventLoopGroup group = this.loops.group("shop", 1);

	private final IoEventLoop loop = this.group.next();

	@BeforeEach
	void listen() {
		this.loops.monitor.monitorSpans(Duration.ofHours(1),
				(report) -> report.spans().forEach((span) -> this.millis.add(span.nanos() / 1_000_000)));
	}

	@AfterEach
	void close() {
		this.loops.close();
	}

	private Runnable taking(long millis) {
		return () -> this.loops.time.spend(Duration.ofMillis(millis));
	}

	private List<Long> spans() {
		ManualLoops.shutDown(this.group);
		this.loops.time.advance(Duration.ofHours(1));
		return this.millis.stream().filter((length) -> length > 0).toList();
	}

	@Test
	void eachTaskTailTaskAndScheduledTaskIsASpanEvenIfItThrows() {
		CountDownLatch done = new CountDownLatch(1);
		SingleThreadEventLoop loop = (SingleThreadEventLoop) this.loop;
		loop.execute(() -> {
			taking(1).run();
			loop.executeAfterEventLoopIteration(taking(4));
			loop.executeAfterEventLoopIteration(() -> {
				taking(5).run();
				var unused = loop.schedule(() -> {
					taking(6).run();
					done.countDown();
				}, 20, TimeUnit.MILLISECONDS);
			});
			loop.execute(() -> {
				taking(2).run();
				throw new IllegalStateException("planted");
			});
			loop.execute(taking(3));
		});
		Latches.await(done);
		assertThat(spans()).containsExactly(1L, 2L, 3L, 4L, 5L, 6L);
	}

	@Test
	void idleTimeAndOtherThreadsAreNoSpans() {
		this.loops.span(this.loop, Duration.ofMillis(1));
		taking(500).run();
		this.loops.span(this.loop, Duration.ofMillis(2));
		assertThat(spans()).containsExactly(1L, 2L);
	}

	@Test
	void openSpanShowsInTheBusyTimeWithTheTasksBehindIt() {
		CountDownLatch release = new CountDownLatch(1);
		this.loop.execute(() -> {
			taking(30).run();
			Latches.await(release);
		});
		this.loop.execute(taking(1));
		this.loop.execute(taking(1));
		try {
			await()
				.untilAsserted(() -> assertThat(this.loops.monitor.snapshot().groups().get(0).loops()).singleElement()
					.usingRecursiveComparison()
					.ignoringFields("blocked", "blockedRatio")
					.isEqualTo(new LoopSnapshot("shop-1", 1.0, Duration.ofMillis(30), Duration.ofMillis(30), 2,
							Duration.ofMillis(30), Duration.ZERO)));
		}
		finally {
			release.countDown();
		}
	}

	@Test
	void quietPeriodOfShutdownIsNoStall() throws InterruptedException {
		try (LoopMonitor monitor = LoopMonitor.builder().stallThreshold(Duration.ofMillis(900)).build()) {
			IoEventLoopGroup group = MonitoredLoops.group(monitor, "real", 1, NioIoHandler.newFactory());
			group.shutdownGracefully(1500, 10_000, TimeUnit.MILLISECONDS).sync();
			assertThat(monitor.catchUp(Duration.ofSeconds(30))).isTrue();
			assertThat(monitor.snapshot().stalls()).isEmpty();
			assertThat(monitor.snapshot().groups().get(0).histogram().stream().mapToDouble(Bucket::seconds).sum())
				.isLessThan(1);
		}
	}

	@Test
	void listenerOfATimerThatShutdownCancelsIsTimed() throws InterruptedException {
		try (LoopMonitor monitor = LoopMonitor.builder().build()) {
			IoEventLoopGroup group = MonitoredLoops.group(monitor, "real", 1, NioIoHandler.newFactory());
			CountDownLatch cancelled = new CountDownLatch(1);
			CountDownLatch release = new CountDownLatch(1);
			group.schedule(() -> 0, 1, TimeUnit.HOURS).addListener((timer) -> {
				cancelled.countDown();
				Latches.await(release);
			});
			group.submit(() -> 0).sync();
			var shutdown = group.shutdownGracefully(0, 30, TimeUnit.SECONDS);
			try {
				Latches.await(cancelled);
				await().until(() -> monitor.snapshot().stalls().stream().anyMatch(Stall::open));
			}
			finally {
				release.countDown();
				shutdown.sync();
			}
		}
	}

	@Test
	void timingASpanAllocatesNothing() {
		com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
		AtomicLong clock = new AtomicLong();
		SpanRecorder recorder = new RecorderGroup("group", () -> clock.addAndGet(700)).newWriter("loop", "test");
		recorder.queueSpans(64);
		recorder.queueStalls(1000);
		long least = Long.MAX_VALUE;
		for (int round = 0; round < 5; round++) {
			long before = threads.getCurrentThreadAllocatedBytes();
			for (int i = 0; i < 10_000; i++) {
				recorder.next();
				recorder.next();
				recorder.idle();
			}
			least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
		}
		assertThat(least).isZero();
	}

	@Test
	void loopTellsItsTransportAsAStockOneDoes() {
		assertThat(this.loop.isIoType(NioIoHandler.class)).isTrue();
		assertThat(this.loop.isIoType(LocalIoHandler.class)).isFalse();
		assertThat(this.loop.isCompatible(NioIoHandle.class)).isTrue();
		assertThat(this.loop.isCompatible(LocalIoHandle.class)).isFalse();
	}

	@Test
	void unknownTransportIsRefusedWithTheRemedy() {
		IoHandler foreign = (IoHandler) Proxy.newProxyInstance(getClass().getClassLoader(),
				new Class<?>[] { IoHandler.class }, (proxy, method, args) -> false);
		assertThatThrownBy(() -> MonitoredLoops.group(this.loops.monitor, "foreign", 1, (executor) -> foreign))
			.rootCause()
			.hasMessageContaining("LoopMonitor.watch");
	}

	/** This covers kqueue anywhere, and fails if Netty gives a handle another method. */
	@Test
	void handlesForwardEveryMethodOfTheirTransport() throws ReflectiveOperationException {
		Map<Transport, Class<?>> types = Map.of(Transport.NIO, NioIoHandle.class, Transport.EPOLL, EpollIoHandle.class,
				Transport.KQUEUE, KQueueIoHandle.class, Transport.IO_URING, IoUringIoHandle.class, Transport.LOCAL,
				LocalIoHandle.class);
		for (Transport transport : Transport.values()) {
			Class<?> type = types.get(transport);
			List<String> calls = new ArrayList<>();
			IoHandle handle = (IoHandle) Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] { type },
					(proxy, method, args) -> {
						calls.add(method.getName());
						return (method.getReturnType() == int.class) ? 1 : null;
					});
			SpanRecorder recorder = new RecorderGroup("group", () -> 42).newWriter("loop", "test");
			IoHandle timed = TimedHandle.wrap(transport, handle, recorder);
			calls.clear();
			for (Method method : type.getMethods()) {
				method.invoke(timed, new Object[method.getParameterCount()]);
			}
			assertThat(calls).containsExactlyElementsOf(Stream.of(type.getMethods()).map(Method::getName).toList());
			assertThat(recorder.spanStart()).isEqualTo(42);
		}
	}

}
