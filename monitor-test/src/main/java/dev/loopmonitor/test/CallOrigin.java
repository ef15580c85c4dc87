package dev.loopmonitor.test;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.loopmonitor.loop.stall.Cause;

/** Whose doing a blocking call is. {@link #of} decides it from the call alone. */
enum CallOrigin {

	/** The application made the call, itself or through a library. */
	APPLICATION,

	/** The stack ends before it shows who made the call. */
	UNKNOWN,

	/** A library made the call while it handled a task, a signal or a channel's event. */
	LIBRARY,

	/**
	 * The application called the JDK or a framework, which took a lock of its own. Such
	 * locks are held briefly and contended by chance, so they would fail a sound test now
	 * and then.
	 */
	INTERNAL_LOCK,

	/**
	 * Netty's I/O and locks, the JDK's own resources, the console, or a wait for work.
	 */
	ROUTINE;

	private static final List<String> JDK = List.of("java.", "javax.", "jdk.", "sun.", "com.sun.");

	private static final List<String> FRAMEWORKS = List.of("io.netty.", "reactor.", "org.springframework.",
			"io.micrometer.", "io.prometheus.", "tools.jackson.", "com.fasterxml.", "ch.qos.logback.",
			"org.apache.logging.", "org.slf4j.");

	/** The JDK reads entropy, its configuration and the class path through these. */
	private static final List<String> JDK_RESOURCES = List.of("java.security.SecureRandom", "java.security.Security",
			"sun.security.provider.NativePRNG", "sun.security.jca.", "javax.crypto.JceSecurity",
			"java.util.ServiceLoader", "java.util.ResourceBundle", "java.time.zone.", "sun.util.",
			"jdk.internal.loader.URLClassPath", "jdk.internal.platform.");

	private static final List<String> LOCK_IMPLEMENTATION = List.of("java.util.concurrent.locks.",
			"jdk.internal.misc.Unsafe");

	private static final Set<String> SIGNALS = Set.of("subscribe", "onSubscribe", "request", "cancel", "onNext",
			"onComplete", "onError");

	private static final Set<String> AWAITING_WORK = Set.of("java.util.concurrent.ThreadPoolExecutor.getTask",
			"java.util.concurrent.ForkJoinPool.awaitWork",
			"io.netty.util.concurrent.SingleThreadEventExecutor.takeTask",
			"io.netty.util.concurrent.SingleThreadEventExecutor.confirmShutdown");

	private static final String LAMBDA_CLASS = "$$Lambda";

	/**
	 * Decides whose doing a call is. Only the frames above the nearest dispatch count:
	 * application code below a Netty write or a Reactor signal merely set off the work.
	 * @param isApplicationClass tells the application's classes by name
	 */
	static CallOrigin of(BlockingCall call, Predicate<String> isApplicationClass) {
		List<StackTraceElement> stack = call.stack();
		Predicate<StackTraceElement> isApplication = (frame) -> isApplicationClass.test(declaringClass(frame));
		int caller = indexOf(stack, isApplication.or(CallOrigin::isDispatch));
		List<StackTraceElement> called = stack.subList(0, caller);
		if (isOutsideTasks(stack) || isNettyIo(call) || isConsoleOutput(call)
				|| called.stream().anyMatch(CallOrigin::isRoutine)) {
			return ROUTINE;
		}
		boolean byApplication = caller < stack.size() && isApplication.test(stack.get(caller));
		if (call.cause() == Cause.LOCK && isInternalLock(called)) {
			return byApplication ? INTERNAL_LOCK : ROUTINE;
		}
		if (byApplication) {
			return APPLICATION;
		}
		return (caller == stack.size() && call.truncated()) ? UNKNOWN : LIBRARY;
	}

	/**
	 * Returns a frame's class. A method reference leaves no frame but that of a generated
	 * class, which is named after the class that holds the reference.
	 */
	static String declaringClass(StackTraceElement frame) {
		int generated = frame.getClassName().indexOf(LAMBDA_CLASS);
		return (generated > 0) ? frame.getClassName().substring(0, generated) : frame.getClassName();
	}

	private static boolean isDispatch(StackTraceElement frame) {
		String type = frame.getClassName();
		String method = frame.getMethodName();
		if (isNetty(frame)) {
			return type.endsWith(".AbstractChannelHandlerContext") || method.startsWith("run");
		}
		return type.startsWith("reactor.") ? SIGNALS.contains(method)
				: type.startsWith("java.util.concurrent.") && method.equals("runWorker");
	}

	static boolean isTimedScheduler(StackTraceElement frame) {
		return frame.getClassName().equals("dev.loopmonitor.loop.reactor.TimedScheduledExecutor")
				&& frame.getMethodName().equals("runTimed");
	}

	/** The monitor takes locks as a scheduler's thread starts and ends. */
	private static boolean isOutsideTasks(List<StackTraceElement> stack) {
		return stack.stream().anyMatch(CallOrigin::isTimedScheduler)
				&& stack.stream().noneMatch((frame) -> frame.getMethodName().equals("runWorker"));
	}

	private static boolean isNettyIo(BlockingCall call) {
		int caller = indexOf(call.stack(), (frame) -> !isIn(frame, JDK));
		return call.cause() == Cause.IO && caller < call.stack().size() && isNetty(call.stack().get(caller));
	}

	// A library may have shaded Netty into a package of its own.
	private static boolean isNetty(StackTraceElement frame) {
		return frame.getClassName().contains("io.netty.");
	}

	/**
	 * The JDK's standard streams have no path. A build tool replaces them with streams of
	 * its own classes, which may take locks and write to a socket or a file.
	 */
	private static boolean isConsoleOutput(BlockingCall call) {
		List<String> console = Stream.of(System.out, System.err).map((stream) -> stream.getClass().getName()).toList();
		boolean namesNoFile = call.cause() == Cause.LOCK || (call.cause() == Cause.IO && call.target() == null);
		return call.stack()
			.stream()
			.map(StackTraceElement::getClassName)
			.anyMatch((type) -> type.equals("java.io.PrintStream") ? namesNoFile : console.contains(type));
	}

	private static boolean isRoutine(StackTraceElement frame) {
		return isIn(frame, JDK_RESOURCES) || AWAITING_WORK.contains(frame.getClassName() + "." + frame.getMethodName());
	}

	/**
	 * A lock that the method called takes itself, as a Hashtable does, is not internal.
	 */
	private static boolean isInternalLock(List<StackTraceElement> called) {
		int taker = indexOf(called, (frame) -> !isIn(frame, LOCK_IMPLEMENTATION));
		return taker < called.size() - 1 && (isIn(called.get(taker), JDK) || isIn(called.get(taker), FRAMEWORKS));
	}

	private static boolean isIn(StackTraceElement frame, List<String> prefixes) {
		return prefixes.stream().anyMatch(frame.getClassName()::startsWith);
	}

	/** Returns the index of the innermost frame that matches, or the stack's size. */
	private static int indexOf(List<StackTraceElement> stack, Predicate<StackTraceElement> test) {
		return (int) stack.stream().takeWhile(test.negate()).count();
	}

}
