package dev.loopmonitor.loop.internal.stack;

import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

import dev.loopmonitor.loop.stall.Cause;
import org.jspecify.annotations.Nullable;

/**
 * Makes culprits' ids from the class, the method and the cause. Not for loop threads.
 * <p>
 * The compiler numbers lambdas through a whole class, so a new one renames all that
 * follow. An id therefore uses a lambda's rank among those of its own method.
 * {@link KotlinLambdas} does the same for Kotlin.
 */
public final class CulpritIds {

	private static final int MAX_NAMES = 512;

	private static final long FNV_OFFSET = 0xcbf29ce484222325L;

	private static final long FNV_PRIME = 0x100000001b3L;

	private final Map<String, String> names = new HashMap<>();

	private final @Nullable ClassLoader classLoader;

	public CulpritIds(@Nullable ClassLoader classLoader) {
		this.classLoader = classLoader;
	}

	public String of(Site site, Cause cause) {
		long hash = FNV_OFFSET;
		for (byte b : (nameOf(site.element()) + " " + cause.label()).getBytes(StandardCharsets.UTF_8)) {
			hash = (hash ^ (b & 0xff)) * FNV_PRIME;
		}
		// The letter keeps YAML from reading an id as a number.
		return "c" + HexFormat.of().toHexDigits(hash ^ (hash >>> 32), 10);
	}

	private String nameOf(StackTraceElement frame) {
		return (Frames.isLambda(frame) || KotlinFrames.isKotlin(frame)) ? stableName(frame) : Frames.method(frame);
	}

	private synchronized String stableName(StackTraceElement frame) {
		if (this.names.size() >= MAX_NAMES) {
			this.names.clear();
		}
		return this.names.computeIfAbsent(Frames.method(frame),
				(key) -> Frames.isLambda(frame)
						? frame.getClassName() + "." + Frames.declaringMethod(frame) + "$" + countEarlier(frame)
						: new KotlinLambdas(this.classLoader).stableName(frame));
	}

	private int countEarlier(StackTraceElement lambda) {
		String name = lambda.getMethodName();
		String prefix = name.substring(0, name.lastIndexOf('$') + 1);
		try {
			int earlier = 0;
			for (Method method : Class.forName(lambda.getClassName(), false, this.classLoader).getDeclaredMethods()) {
				String other = method.getName();
				boolean lower = (other.length() != name.length()) ? other.length() < name.length()
						: other.compareTo(name) < 0;
				if (lower && other.startsWith(prefix)) {
					earlier++;
				}
			}
			return earlier;
		}
		catch (ClassNotFoundException | LinkageError ex) {
			return 0;
		}
	}

}
