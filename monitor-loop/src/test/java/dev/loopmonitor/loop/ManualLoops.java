package dev.loopmonitor.loop;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

import dev.loopmonitor.loop.netty.MonitoredLoops;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.ManualTime;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;

import static org.awaitility.Awaitility.await;

/** A monitor and real loops, on time that moves only when the test says so. */
public final class ManualLoops implements AutoCloseable {

	public static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

	public final ManualTime time = new ManualTime(START);

	public final LoopMonitor monitor;

	private final List<IoEventLoopGroup> groups = new ArrayList<>();

	public ManualLoops() {
		this(LoopMonitor.builder());
	}

	public ManualLoops(LoopMonitorBuilder builder) {
		this.monitor = builder.time(this.time).build();
	}

	public IoEventLoopGroup group(String name, int threads) {
		IoEventLoopGroup group = MonitoredLoops.group(this.monitor, name, threads, NioIoHandler.newFactory());
		this.groups.add(group);
		return group;
	}

	/** Runs one span of exactly this length, and returns when it has been recorded. */
	public void span(EventLoop loop, Duration length) {
		long before = spans();
		loop.execute(() -> this.time.spend(length));
		awaitSpans(before + 1);
	}

	public void awaitSpans(long count) {
		await().pollInSameThread()
			.pollDelay(Duration.ZERO)
			.pollInterval(Duration.ofMillis(1))
			.until(() -> spans() >= count);
	}

	public long spans() {
		return this.monitor.snapshot()
			.groups()
			.stream()
			.flatMap((group) -> group.histogram().stream())
			.mapToLong(Bucket::count)
			.sum();
	}

	public static void shutDown(EventLoopGroup group) {
		group.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
	}

	@Override
	public void close() {
		this.groups.forEach(ManualLoops::shutDown);
		this.monitor.close();
	}

}
