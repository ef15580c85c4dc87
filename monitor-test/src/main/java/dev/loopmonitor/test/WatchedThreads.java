package dev.loopmonitor.test;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;

import dev.loopmonitor.loop.reader.GroupReader;
import dev.loopmonitor.loop.reader.LoopReader;
import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;

/** The threads that a monitor watches during one test. For one thread. */
final class WatchedThreads {

	private static final List<String> IO_PACKAGES = List.of("java.io.", "java.net.", "sun.nio.");

	private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();

	private final Set<Long> ids = new HashSet<>();

	private final Set<Long> schedulerIds = new HashSet<>();

	private final Set<String> groups = new HashSet<>();

	/** The JVM numbers threads in order, so one with a higher id was made in the test. */
	private final long newestEarlier = LongStream.of(this.threads.getAllThreadIds()).max().orElse(0);

	private final MonitorReader reader;

	WatchedThreads(MonitorReader reader) {
		this.reader = reader;
	}

	/** Adds the threads that are watched now. */
	void refresh() {
		for (GroupReader group : this.reader.groups()) {
			this.groups.add(group.name());
			for (LoopReader loop : group.loops()) {
				Thread thread = loop.thread();
				if (thread != null) {
					this.ids.add(thread.getId());
					if (group.kind() == GroupKind.SCHEDULER) {
						this.schedulerIds.add(thread.getId());
					}
				}
			}
		}
	}

	GroupKind kindOf(BlockingCall call) {
		return (this.schedulerIds.contains(call.threadId())
				|| call.stack().stream().anyMatch(CallOrigin::isTimedScheduler)) ? GroupKind.SCHEDULER
						: GroupKind.EVENT_LOOP;
	}

	/** Rules out most threads before their stacks are read. */
	boolean mayInclude(long threadId) {
		return this.ids.contains(threadId) || threadId > this.newestEarlier;
	}

	/**
	 * Tells whether a watched thread made a call. The monitor no longer lists a loop that
	 * the test both started and shut down, so that one is known by its name and stack.
	 */
	boolean made(BlockingCall call) {
		return this.ids.contains(call.threadId()) || (call.threadId() > this.newestEarlier
				&& this.groups.stream().anyMatch((group) -> call.threadName().startsWith(group + "-"))
				&& (call.truncated() || call.stack().stream().anyMatch(WatchedThreads::runsWatchedThread)));
	}

	private static boolean runsWatchedThread(StackTraceElement frame) {
		return CallOrigin.isTimedScheduler(frame) || (frame.getClassName().contains("io.netty.channel.")
				&& frame.getClassName().endsWith("EventLoop") && frame.getMethodName().equals("run"));
	}

	/** Returns the calls that the threads are in now, for which there is no event yet. */
	List<BlockingCall> openCalls() {
		long[] ids = this.ids.stream().mapToLong(Long::longValue).toArray();
		List<BlockingCall> calls = new ArrayList<>();
		for (ThreadInfo thread : this.threads.getThreadInfo(ids, Integer.MAX_VALUE)) {
			Cause cause = (thread != null) ? cause(thread) : null;
			if (cause != null) {
				calls.add(new BlockingCall(thread.getThreadId(), thread.getThreadName(), cause, blocker(thread), null,
						List.of(thread.getStackTrace()), false));
			}
		}
		return calls;
	}

	private static @Nullable Cause cause(ThreadInfo thread) {
		return switch (thread.getThreadState()) {
			case BLOCKED -> Cause.LOCK;
			case WAITING, TIMED_WAITING -> BlockingCall.causeOfPark(blocker(thread));
			default ->
				Stream.of(thread.getStackTrace()).limit(1).anyMatch(WatchedThreads::isSystemCall) ? Cause.IO : null;
		};
	}

	private static boolean isSystemCall(StackTraceElement frame) {
		return frame.isNativeMethod() && IO_PACKAGES.stream().anyMatch(frame.getClassName()::startsWith);
	}

	private static @Nullable String blocker(ThreadInfo thread) {
		return (thread.getLockInfo() != null) ? thread.getLockInfo().getClassName() : null;
	}

}
