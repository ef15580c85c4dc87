package dev.loopmonitor.netty41;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

import com.sun.management.ThreadMXBean;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.stall.Stall;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler.Sharable;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SingleThreadEventLoop;
import io.netty.channel.epoll.EpollEventLoopGroup;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioEventLoopGroup;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.ResourceLeakDetector;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

/** One real loop of each transport, with a socket on loopback. */
class SpanTests {

	private static final Duration THRESHOLD = Duration.ofMillis(60);

	private static final Duration PATIENCE = Duration.ofSeconds(30);

	private static final int ROUNDS = 200;

	private final AtomicLong clockReads = new AtomicLong();

	private final LoopMonitor monitor = LoopMonitor.builder().stallThreshold(THRESHOLD).ticker(() -> {
		if (Thread.currentThread().getName().equals("timed-1")) {
			this.clockReads.incrementAndGet();
		}
		return System.nanoTime();
	}).build();

	private final List<EventLoopGroup> groups = new ArrayList<>();

	static List<String> transports() {
		return OS.LINUX.isCurrentOs() ? List.of("nio", "epoll") : List.of("nio");
	}

	@BeforeAll
	static void keepNettyFromAllocatingAtRandom() {
		ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.DISABLED);
	}

	@AfterEach
	void stop() {
		this.groups.forEach((group) -> group.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly());
		this.monitor.close();
	}

	@ParameterizedTest
	@MethodSource("transports")
	void aReadAfterAWaitIsASpan(String transport) throws Exception {
		try (Connection connection = new Connection(timed(transport))) {
			connection.send(() -> {
			});
			connection.send(SpanTests::block);
			Stall stall = onlyBlockingStall();
			assertThat(stall.loop()).isEqualTo("timed-1");
			assertThat(stall.acceptsConnections()).isTrue();
			assertThat(group().transport()).isEqualTo(transport);
		}
	}

	@ParameterizedTest
	@MethodSource("transports")
	void aLoopWhoseServerHasClosedAcceptsNothing(String transport) throws Exception {
		try (Connection connection = new Connection(timed(transport))) {
			connection.send(() -> {
			});
			connection.server.close().sync();
			// Netty gives up the channel in a later task.
			connection.loop.submit(() -> {
			}).sync();
			connection.send(SpanTests::block);
			assertThat(onlyBlockingStall().acceptsConnections()).isFalse();
		}
	}

	@Test
	void readsAreTimedAfterTheSelectorIsReplaced() throws Exception {
		NioEventLoopGroup group = (NioEventLoopGroup) timed("nio");
		try (Connection connection = new Connection(group)) {
			group.rebuildSelectors();
			group.submit(() -> {
			}).sync();
			connection.send(SpanTests::block);
			onlyBlockingStall();
		}
	}

	@ParameterizedTest
	@MethodSource("transports")
	void tasksTimersAndTailTasksAreASpanEach(String transport) throws Exception {
		SingleThreadEventLoop loop = (SingleThreadEventLoop) timed(transport).next();
		Semaphore done = new Semaphore(0);
		loop.submit(() -> {
			loop.execute(done::release);
			loop.schedule(() -> done.release(), 5, TimeUnit.MILLISECONDS).addListener((future) -> done.release());
			loop.executeAfterEventLoopIteration(done::release);
		}).sync();
		assertThat(done.tryAcquire(4, PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
		assertThat(this.monitor.settle(PATIENCE)).isTrue();
		assertThat(spans()).isEqualTo(4);
	}

	@ParameterizedTest
	@MethodSource("transports")
	void aSpanTakesAtMostTwoClockReads(String transport) throws Exception {
		EventLoopGroup group = timed(transport);
		try (Connection connection = new Connection(group)) {
			connection.work();
		}
		group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
		assertThat(spans()).isGreaterThan(ROUNDS);
		assertThat(this.clockReads.get()).isBetween(spans(), 2 * spans());
	}

	@ParameterizedTest
	@MethodSource("transports")
	void aSpanAllocatesNothing(String transport) throws Exception {
		EventLoopGroup stock = transport.equals("nio") ? new NioEventLoopGroup(1) : new EpollEventLoopGroup(1);
		this.groups.add(stock);
		// The smallest object has 16 bytes, so this is less than one in each 16 rounds.
		assertThat(leastAllocation(timed(transport))).isLessThan(leastAllocation(stock) + ROUNDS);
	}

	private static long leastAllocation(EventLoopGroup group) throws Exception {
		ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
		try (Connection connection = new Connection(group)) {
			long thread = connection.loop.threadProperties().id();
			long least = Long.MAX_VALUE;
			// Loading and compiling allocate in some turns, but a span would in all.
			for (int i = 0; i < 20; i++) {
				long before = threads.getThreadAllocatedBytes(thread);
				connection.work();
				least = Math.min(least, threads.getThreadAllocatedBytes(thread) - before);
			}
			return least;
		}
	}

	@ParameterizedTest
	@MethodSource("transports")
	void closingAtShutdownIsASpanAndTheQuietPeriodIsNot(String transport) throws Exception {
		EventLoopGroup group = timed(transport);
		try (Connection connection = new Connection(group)) {
			connection.server.closeFuture().addListener((closed) -> block());
			group.shutdownGracefully(250, 5000, TimeUnit.MILLISECONDS).sync();
		}
		onlyBlockingStall();
		assertThat(this.monitor.snapshot().stalls()).noneMatch((stall) -> stall.stack().toString().contains("sleep")
				&& !stall.stack().toString().contains("SpanTests.block"));
	}

	@Test
	void watchingATimedGroupSendsNoProbe() {
		try (LoopMonitor other = LoopMonitor.builder().build()) {
			other.watch("probed", timed("nio"));
			assertThat(other.snapshot().groups()).singleElement().satisfies((group) -> {
				assertThat(group.name()).isEqualTo("timed");
				assertThat(group.mode()).isEqualTo(GroupSnapshot.Mode.SPANS);
			});
		}
	}

	@Test
	void ourFramesAreNotTheApplications() {
		assertThat(List.of(TimedLoop.class, TimedQueue.class, TimedKeys.class, TimedChannels.class))
			.noneMatch((type) -> this.monitor.reader().isApplicationClass(type.getName()));
	}

	@Test
	void aGroupNeedsAThread() {
		assertThatIllegalArgumentException().isThrownBy(() -> MonitoredNetty41Loops.nio(this.monitor, "none", 0))
			.withMessageContaining("at least one thread");
	}

	private EventLoopGroup timed(String transport) {
		EventLoopGroup group = transport.equals("nio") ? MonitoredNetty41Loops.nio(this.monitor, "timed", 1)
				: MonitoredNetty41Loops.epoll(this.monitor, "timed", 1);
		this.groups.add(group);
		return group;
	}

	private GroupSnapshot group() {
		return this.monitor.snapshot().groups().get(0);
	}

	private long spans() {
		return group().histogram().stream().mapToLong(Bucket::count).sum();
	}

	private Stall onlyBlockingStall() throws InterruptedException {
		assertThat(this.monitor.settle(PATIENCE)).isTrue();
		List<Stall> stalls = this.monitor.snapshot().stalls();
		List<Stall> blocking = stalls.stream()
			.filter((stall) -> String.valueOf(stall.frame()).contains("SpanTests.block("))
			.toList();
		assertThat(blocking).as(stalls::toString).hasSize(1);
		return blocking.get(0);
	}

	static void block() {
		try {
			Thread.sleep(300);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

	/**
	 * A server on a group, and a client whose every byte has the server run an action.
	 */
	@Sharable
	private static final class Connection extends ChannelInboundHandlerAdapter implements AutoCloseable {

		private final Semaphore done = new Semaphore(0);

		private final Runnable task = this.done::release;

		private final SingleThreadEventLoop loop;

		private final Channel server;

		private final Socket client;

		private volatile Runnable action;

		Connection(EventLoopGroup group) throws Exception {
			this.loop = (SingleThreadEventLoop) group.next();
			this.server = new ServerBootstrap().group(group)
				.channel((group instanceof NioEventLoopGroup) ? NioServerSocketChannel.class
						: EpollServerSocketChannel.class)
				.childOption(ChannelOption.RCVBUF_ALLOCATOR, new FixedRecvByteBufAllocator(64))
				.childHandler(this)
				.bind(InetAddress.getLoopbackAddress(), 0)
				.sync()
				.channel();
			this.client = new Socket(InetAddress.getLoopbackAddress(),
					((InetSocketAddress) this.server.localAddress()).getPort());
			this.client.setTcpNoDelay(true);
		}

		@Override
		public void channelRead(ChannelHandlerContext context, Object message) {
			ReferenceCountUtil.release(message);
			this.action.run();
			this.done.release();
		}

		void send(Runnable action) throws Exception {
			this.action = action;
			this.client.getOutputStream().write(1);
			awaitDone();
		}

		/** Has the loop handle a read and a task in each round. */
		void work() throws Exception {
			for (int i = 0; i < ROUNDS; i++) {
				send(() -> {
				});
				this.loop.execute(this.task);
				awaitDone();
			}
		}

		private void awaitDone() throws InterruptedException {
			assertThat(this.done.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
		}

		@Override
		public void close() throws IOException {
			this.client.close();
		}

	}

}
