package dev.loopmonitor.test;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

import dev.loopmonitor.loop.stall.Stall;
import org.jspecify.annotations.Nullable;

/** What a test accepts, by culprit's id, by method or by class. Immutable. */
final class AllowList {

	static final AllowList EMPTY = new AllowList(List.of());

	private static final Pattern ENTRY = Pattern
		.compile("[\\p{L}_$][\\p{L}\\p{N}_$.]*+(?<!\\.)(#([\\p{L}_$][\\p{L}\\p{N}_$]*+|<init>))?");

	private static final String LAMBDA = "lambda$";

	private final List<String> entries;

	private AllowList(List<String> entries) {
		this.entries = entries;
	}

	AllowList plus(List<String> more) {
		List<String> entries = new ArrayList<>(this.entries);
		for (String entry : more) {
			if (!ENTRY.matcher(entry).matches()) {
				throw new IllegalArgumentException("Cannot allow '" + entry + "'. Give a culprit's id, a method such as"
						+ " com.example.Stock#reserve, or a class, with no wildcard and no parameters.");
			}
			entries.add(dotted(entry));
		}
		return new AllowList(entries);
	}

	boolean isEmpty() {
		return this.entries.isEmpty();
	}

	boolean covers(Stall stall) {
		String frame = stall.frame();
		return coversId(stall.culprit()) || (frame != null && coversLine(frame))
				|| stall.stack().stream().anyMatch(this::coversLine);
	}

	boolean covers(@Nullable String culprit, List<StackTraceElement> stack) {
		return coversId(culprit) || stack.stream()
			.anyMatch((frame) -> coversMethod(CallOrigin.declaringClass(frame), frame.getMethodName()));
	}

	private boolean coversId(@Nullable String culprit) {
		return culprit != null && this.entries.contains(culprit);
	}

	private boolean coversLine(String line) {
		int end = line.indexOf('(');
		int dot = line.lastIndexOf('.', end);
		// A line that stands for folded frames names no method.
		return dot >= 0 && coversMethod(line.substring(0, dot), line.substring(dot + 1, end));
	}

	private boolean coversMethod(String className, String methodName) {
		String type = "." + dotted(className);
		String method = type + "." + dotted(declaring(methodName));
		return this.entries.stream().anyMatch((entry) -> type.endsWith("." + entry) || method.endsWith("." + entry));
	}

	private static String declaring(String method) {
		int end = method.lastIndexOf('$');
		return (method.startsWith(LAMBDA) && end > LAMBDA.length()) ? method.substring(LAMBDA.length(), end) : method;
	}

	private static String dotted(String name) {
		return name.replace('#', '.').replace('$', '.');
	}

}
