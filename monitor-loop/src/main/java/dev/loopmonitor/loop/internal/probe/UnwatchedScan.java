package dev.loopmonitor.loop.internal.probe;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import dev.loopmonitor.loop.internal.jvm.Threads;
import dev.loopmonitor.loop.internal.registry.GroupRegistry;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.internal.text.Text;
import dev.loopmonitor.loop.snapshot.Unwatched;
import org.jspecify.annotations.Nullable;

/** Finds threads that must not block and are not watched. Not for loop threads. */
public final class UnwatchedScan {

	private static final int MAX_GROUPS = 32;

	private static final int MAX_NAMES = 16;

	private static final String NETTY_THREAD = "io.netty.util.concurrent.FastThreadLocalThread";

	private static final Pattern LOOP_NAME = Pattern
		.compile("(?i)event-?loop|^reactor-.*-(nio|epoll|kqueue|io_uring)-\\d+$");

	/** Netty's other executors share the thread class, but park when they are idle. */
	private final Set<Thread> seenPolling = Collections.newSetFromMap(new WeakHashMap<>());

	private final Set<String> announced = new HashSet<>();

	private final NonBlockingThreads nonBlocking = new NonBlockingThreads();

	private final GroupRegistry groups;

	private final Probes probes;

	private Set<String> lastNames = Set.of();

	public UnwatchedScan(GroupRegistry groups, Probes probes) {
		this.groups = groups;
		this.probes = probes;
	}

	public synchronized List<Unwatched> scan() {
		List<Thread> threads = Threads.all();
		Set<Thread> watched = new HashSet<>();
		for (WatchedGroup group : this.groups.all()) {
			group.loops().forEach((loop) -> watched.add(loop.thread()));
		}
		Map<String, List<Thread>> byStem = new TreeMap<>();
		this.nonBlocking.standingGroups().forEach((name) -> byStem.put(name, new ArrayList<>()));
		for (Thread thread : threads) {
			String group = watched.contains(thread) ? null : groupOf(thread);
			if (group != null && !this.probes.awaits(thread)) {
				byStem.computeIfAbsent(group, (key) -> new ArrayList<>()).add(thread);
			}
		}
		return byStem.entrySet().stream().limit(MAX_GROUPS).map((e) -> describe(e.getKey(), e.getValue())).toList();
	}

	/** Returns each group once, when two scans in a row have found it. */
	public synchronized List<Unwatched> news() {
		List<Unwatched> found = new ArrayList<>(scan());
		Set<String> earlier = this.lastNames;
		this.lastNames = found.stream().map(Unwatched::name).collect(Collectors.toSet());
		found.removeIf((group) -> !earlier.contains(group.name()) || this.announced.size() >= MAX_GROUPS
				|| !this.announced.add(group.name()));
		return found;
	}

	/** Returns the name under which to list a thread, or null if it may block. */
	private @Nullable String groupOf(Thread thread) {
		return (isEventLoop(thread) || this.nonBlocking.isMarkedByReactor(thread)) ? Text.stem(thread.getName())
				: NonBlockingThreads.kotlinGroup(thread);
	}

	private boolean isEventLoop(Thread thread) {
		String name = thread.getName();
		if (name.startsWith("globalEventExecutor") || name.startsWith("vert.x-worker")
				|| name.startsWith("vert.x-internal")) {
			return false;
		}
		boolean candidate = nettyClass(thread) != null || hasLoopName(name);
		if (candidate && thread.getState() == Thread.State.RUNNABLE) {
			this.seenPolling.add(thread);
		}
		return candidate && this.seenPolling.contains(thread);
	}

	private static boolean hasLoopName(String name) {
		// Scans are too rare to be compiled, and the pattern is then most of their cost.
		String lower = name.toLowerCase(Locale.ROOT);
		return (lower.contains("event") || lower.startsWith("reactor-")) && LOOP_NAME.matcher(name).find();
	}

	private static @Nullable String nettyClass(Thread thread) {
		for (Class<?> type = thread.getClass(); type != null; type = type.getSuperclass()) {
			if (type.getName().endsWith(".FastThreadLocalThread")) {
				return type.getName();
			}
		}
		return null;
	}

	private Unwatched describe(String stem, List<Thread> threads) {
		List<String> names = threads.stream().map((t) -> Text.bounded(t.getName())).sorted().limit(MAX_NAMES).toList();
		if (threads.stream().noneMatch((thread) -> nettyClass(thread) != null || this.seenPolling.contains(thread))) {
			return NonBlockingThreads.describe(stem, names, threads.size());
		}
		String type = nettyClass(threads.get(0));
		if (type != null && !type.equals(NETTY_THREAD)) {
			return new Unwatched(stem, names, threads.size(),
					"A library made these loops with its own shaded copy of Netty, " + type + ".",
					"If the library shows or accepts its event loop group, pass that to LoopMonitor.watch."
							+ " Or use its unshaded artifact with a group from MonitoredLoops.");
		}
		return new Unwatched(stem, names, threads.size(), "Other code made these loops, and has not shown them to us.",
				"Make the group with MonitoredLoops to time every span, or with MonitoredNetty41Loops on Netty 4.1."
						+ " For stalls and lag alone, declare it as a bean or pass it to LoopMonitor.watch.");
	}

}
