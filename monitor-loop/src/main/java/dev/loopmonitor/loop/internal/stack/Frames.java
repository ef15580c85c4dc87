package dev.loopmonitor.loop.internal.stack;

import java.util.Collection;
import java.util.List;

import dev.loopmonitor.loop.internal.recording.SpanRecorder;

/** Tells whose code a frame is. */
final class Frames {

	private static final List<String> JDK = List.of("java.", "javax.", "jdk.", "sun.", "com.sun.");

	/** The prefix of our own Netty classes, which a test holds against their names. */
	static final String OUR_LOOPS = "dev.loopmonitor.loop.netty.Timed";

	private static final List<String> PLUMBING = List.of("reactor.core.", "reactor.util.", "reactor.netty.",
			"reactor.pool.", "io.netty.channel.", "io.netty.util.", "io.netty.handler.codec.ByteToMessageDecoder",
			"io.netty.handler.codec.MessageTo", OUR_LOOPS, SpanRecorder.class.getPackageName() + ".",
			"jdk.internal.reflect.", "java.lang.reflect.Method", "java.lang.invoke.LambdaForm",
			"java.lang.invoke.DirectMethodHandle", "java.lang.invoke.Invokers");

	/** With no packages given, the application is whatever is none of these. */
	private static final List<String> LIBRARIES = List.of("io.netty.", "reactor.", "org.reactivestreams.",
			"org.springframework.", "tools.jackson.", "com.fasterxml.", "ch.qos.", "org.slf4j.", "org.apache.",
			"io.micrometer.", "io.prometheus.", "io.lettuce.", "io.r2dbc.", "io.grpc.", "io.vertx.", "io.rsocket.",
			"io.reactivex.", "io.opentelemetry.", "com.google.", "com.mongodb.", "com.zaxxer.", "com.mysql.",
			"org.postgresql.", "org.hibernate.", "org.bouncycastle.", "software.amazon.", "jakarta.", "kotlin.",
			"kotlinx.", "scala.", "groovy.");

	private final List<String> applicationPrefixes;

	Frames(Collection<String> applicationPackages) {
		this.applicationPrefixes = applicationPackages.stream().map((name) -> name + ".").toList();
	}

	Owner ownerOf(StackTraceElement frame) {
		String type = frame.getClassName();
		if (startsWithAny(type, PLUMBING) || type.contains("$$") || type.contains(".$Proxy")) {
			return Owner.PLUMBING;
		}
		if (startsWithAny(type, JDK)) {
			return Owner.JDK;
		}
		boolean application = this.applicationPrefixes.isEmpty() ? !startsWithAny(type, LIBRARIES)
				: startsWithAny(type, this.applicationPrefixes);
		return application ? Owner.APPLICATION : Owner.LIBRARY;
	}

	private static boolean startsWithAny(String type, List<String> prefixes) {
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

}
