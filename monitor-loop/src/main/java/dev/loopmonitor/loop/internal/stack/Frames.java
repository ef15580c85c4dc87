package dev.loopmonitor.loop.internal.stack;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import dev.loopmonitor.loop.internal.recording.SpanRecorder;

/** Tells whose code a frame is. */
final class Frames {

	private static final List<String> JDK = List.of("java.", "javax.", "jdk.", "sun.", "com.sun.");

	/** The prefix of our own Netty classes, which a test holds against their names. */
	static final String OUR_LOOPS = "dev.loopmonitor.loop.netty.Timed";

	/** The same for {@code monitor-netty41}, whose tests hold it. */
	private static final String OUR_NETTY_41_LOOPS = "dev.loopmonitor.netty41.Timed";

	/** The prefix of the class that is at the bottom of a timed scheduler's stacks. */
	static final String OUR_SCHEDULERS = "dev.loopmonitor.loop.reactor.Timed";

	/** Spring's operator between a response's body and its writer. */
	static final String SEND_OPERATOR = "org.springframework.http.server.reactive.ChannelSendOperator";

	/** The code that delivers signals and events, and runs tasks. */
	private static final List<String> DISPATCHERS = List.of("reactor.core.", "reactor.util.", "reactor.netty.",
			"reactor.pool.", "io.netty.channel.", "io.netty.util.", "io.netty.handler.codec.ByteToMessageDecoder",
			"io.netty.handler.codec.MessageTo", SEND_OPERATOR, "kotlin.coroutines.", "kotlinx.coroutines.", OUR_LOOPS,
			OUR_NETTY_41_LOOPS, RequestFrames.OURS, SpanRecorder.class.getPackageName() + ".");

	private static final List<String> REFLECTION = List.of("jdk.internal.reflect.", "java.lang.reflect.Method",
			"java.lang.invoke.LambdaForm", "java.lang.invoke.DirectMethodHandle", "java.lang.invoke.Invokers",
			"kotlin.reflect.", OUR_SCHEDULERS);

	private static final int MAX_CLASSES = 4096;

	/** With no packages given, the application is whatever is none of these. */
	private static final List<String> LIBRARIES = List.of("io.netty.", "reactor.", "org.reactivestreams.",
			"org.springframework.", "tools.jackson.", "com.fasterxml.", "ch.qos.", "org.slf4j.", "org.apache.",
			"io.micrometer.", "io.prometheus.", "io.lettuce.", "io.r2dbc.", "io.grpc.", "io.vertx.", "io.rsocket.",
			"io.reactivex.", "io.opentelemetry.", "com.google.", "com.mongodb.", "com.zaxxer.", "com.mysql.",
			"org.postgresql.", "org.hibernate.", "org.bouncycastle.", "software.amazon.", "jakarta.", "kotlin.",
			"kotlinx.", "scala.", "groovy.");

	private final List<String> applicationPrefixes;

	private final Map<String, Kind> kinds = new ConcurrentHashMap<>();

	Frames(Collection<String> applicationPackages) {
		this.applicationPrefixes = applicationPackages.stream().map((name) -> name + ".").toList();
	}

	Owner ownerOf(StackTraceElement frame) {
		return kindOf(frame.getClassName()).owner;
	}

	Kind kindOf(String type) {
		Kind kind = this.kinds.get(type);
		if (kind == null) {
			if (this.kinds.size() >= MAX_CLASSES) {
				this.kinds.clear();
			}
			kind = classify(type);
			this.kinds.put(type, kind);
		}
		return kind;
	}

	private Kind classify(String type) {
		if (startsWithAny(type, DISPATCHERS)) {
			return Kind.DISPATCHER;
		}
		if (startsWithAny(type, REFLECTION) || isGenerated(type) || type.contains(".$Proxy")) {
			return Kind.INDIRECTION;
		}
		if (startsWithAny(type, JDK)) {
			return Kind.JDK;
		}
		boolean application = this.applicationPrefixes.isEmpty() ? !startsWithAny(type, LIBRARIES)
				: startsWithAny(type, this.applicationPrefixes);
		return application ? Kind.APPLICATION : Kind.LIBRARY;
	}

	/**
	 * Tells whether a class is a proxy or a lambda's. Kotlin's copies of an inline
	 * function's classes have such a name too, but hold the caller's own code.
	 */
	static boolean isGenerated(String type) {
		return type.contains("$$") && (!type.contains(KotlinFrames.INLINED) || type.contains("$$Lambda"));
	}

	static boolean startsWithAny(String type, List<String> prefixes) {
		for (String prefix : prefixes) {
			if (type.startsWith(prefix)) {
				return true;
			}
		}
		return false;
	}

	/** Tells whether a frame hands a result on, perhaps to another request's code. */
	static boolean isSignal(StackTraceElement frame) {
		return switch (frame.getMethodName()) {
			case "onNext", "onComplete", "onError", "postComplete", "notifyListeners", "resumeWith" -> true;
			default -> false;
		};
	}

	static boolean isClassLoading(StackTraceElement frame) {
		String method = frame.getMethodName();
		return "<clinit>".equals(method) || switch (frame.getClassName()) {
			case "java.lang.ClassLoader" -> method.startsWith("loadClass") || method.startsWith("defineClass")
					|| method.startsWith("findBootstrapClass") || method.startsWith("loadLibrary");
			case "java.lang.Class" -> method.startsWith("forName");
			case "java.lang.invoke.MethodHandleNatives" -> method.startsWith("link");
			default -> false;
		};
	}

	/** Returns the method that declares a lambda, or else the frame's own. */
	static String declaringMethod(StackTraceElement frame) {
		String method = frame.getMethodName();
		int end = method.lastIndexOf('$');
		return (isLambda(frame) && end > "lambda$".length()) ? method.substring("lambda$".length(), end) : method;
	}

	static boolean isLambda(StackTraceElement frame) {
		return frame.getMethodName().startsWith("lambda$");
	}

	static String method(StackTraceElement frame) {
		return frame.getClassName() + "." + frame.getMethodName();
	}

	/** Writes a frame as a stack trace does, but without its module and class loader. */
	static String text(StackTraceElement frame) {
		String file = (frame.getFileName() != null) ? frame.getFileName() : "Unknown Source";
		String place = (frame.getLineNumber() >= 0) ? file + ":" + frame.getLineNumber() : file;
		// Kept stalls mostly repeat each other's lines.
		return (method(frame) + "(" + (frame.isNativeMethod() ? "Native Method" : place) + ")").intern();
	}

	/** Whose code a frame is, from the most telling to the least. */
	enum Owner {

		APPLICATION, LIBRARY, JDK, PLUMBING

	}

	/** An {@link Owner}, with the two sorts of plumbing told apart. */
	enum Kind {

		APPLICATION(Owner.APPLICATION), LIBRARY(Owner.LIBRARY), JDK(Owner.JDK),

		/** Reactor, Netty's pipeline and loops, and coroutines. */
		DISPATCHER(Owner.PLUMBING),

		/** Reflection, proxies and the classes of lambdas. */
		INDIRECTION(Owner.PLUMBING);

		final Owner owner;

		Kind(Owner owner) {
			this.owner = owner;
		}

	}

}
