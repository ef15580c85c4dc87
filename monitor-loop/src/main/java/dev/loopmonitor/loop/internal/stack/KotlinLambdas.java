package dev.loopmonitor.loop.internal.stack;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;

/**
 * Names Kotlin's lambdas so that a lambda added elsewhere does not rename them. Not for
 * loop threads.
 * <p>
 * A plain lambda becomes a method such as {@code find$lambda$3}, which older compilers
 * number through the whole class. A suspending one becomes a class such as
 * {@code Orders$find$2}, whose number also counts the function's plain and inlined
 * lambdas and its continuation. Each number is replaced by the lambda's rank among those
 * of its own kind in its own function.
 */
final class KotlinLambdas {

	/** At most 3 digits, which bounds how many classes are looked for. */
	private static final Pattern NUMBER = Pattern.compile("(?<=\\$)\\d{1,3}(?=\\$|$)");

	private final @Nullable ClassLoader classLoader;

	KotlinLambdas(@Nullable ClassLoader classLoader) {
		this.classLoader = classLoader;
	}

	/** Returns a frame's class and method. What cannot be loaded keeps its numbers. */
	String stableName(StackTraceElement frame) {
		return stableClass(frame.getClassName()) + "." + stableMethod(frame.getClassName(), frame.getMethodName());
	}

	private String stableClass(String name) {
		return NUMBER.matcher(name).replaceAll((number) -> {
			String prefix = name.substring(0, number.start());
			Class<?> kind = superclassOf(prefix + number.group());
			if (kind == null) {
				return number.group();
			}
			long rank = IntStream.range(1, valueOf(number))
				.filter((earlier) -> kind.equals(superclassOf(prefix + earlier)))
				.count();
			return Matcher.quoteReplacement(kind.getName() + rank);
		});
	}

	private @Nullable Class<?> superclassOf(String name) {
		try {
			return Class.forName(name, false, this.classLoader).getSuperclass();
		}
		catch (ClassNotFoundException | LinkageError ex) {
			return null;
		}
	}

	private String stableMethod(String type, String name) {
		if (!name.contains("$lambda$")) {
			return name;
		}
		try {
			List<String> methods = Arrays.stream(Class.forName(type, false, this.classLoader).getDeclaredMethods())
				.map(Method::getName)
				.toList();
			return NUMBER.matcher(name).replaceAll((number) -> Long.toString(countEarlier(methods, name, number)));
		}
		catch (ClassNotFoundException | LinkageError ex) {
			return name;
		}
	}

	/** Counts the lower numbers that other methods have in the same place. */
	private static long countEarlier(List<String> methods, String name, MatchResult number) {
		String prefix = name.substring(0, number.start());
		return methods.stream()
			.filter((method) -> method.startsWith(prefix))
			.flatMap((method) -> NUMBER.matcher(method).results())
			.filter((other) -> other.start() == number.start())
			.mapToInt(KotlinLambdas::valueOf)
			.filter((other) -> other < valueOf(number))
			.distinct()
			.count();
	}

	private static int valueOf(MatchResult number) {
		return Integer.parseInt(number.group());
	}

}
