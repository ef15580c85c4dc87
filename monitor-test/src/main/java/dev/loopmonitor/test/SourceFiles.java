package dev.loopmonitor.test;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Gives frames the names of their source files, which Flight Recorder leaves out, from
 * the class files. For one thread.
 */
final class SourceFiles {

	/** The line number by which {@link StackTraceElement} marks a native method. */
	static final int NATIVE_LINE = -2;

	private final Map<String, Optional<String>> names = new HashMap<>();

	private final ClassLoader classLoader = Objects.requireNonNullElse(Thread.currentThread().getContextClassLoader(),
			SourceFiles.class.getClassLoader());

	StackTraceElement[] addTo(List<StackTraceElement> stack) {
		return stack.stream().map(this::addTo).toArray(StackTraceElement[]::new);
	}

	private StackTraceElement addTo(StackTraceElement frame) {
		if (frame.getFileName() != null) {
			return frame;
		}
		String file = this.names.computeIfAbsent(frame.getClassName(), this::read).orElse(null);
		return new StackTraceElement(frame.getClassName(), frame.getMethodName(), file, frame.getLineNumber());
	}

	private Optional<String> read(String className) {
		SourceVisitor visitor = new SourceVisitor();
		try (InputStream bytes = this.classLoader.getResourceAsStream(className.replace('.', '/') + ".class")) {
			if (bytes != null) {
				new ClassReader(bytes).accept(visitor, ClassReader.SKIP_CODE);
			}
			return Optional.ofNullable(visitor.file);
		}
		catch (IOException | IllegalArgumentException ex) {
			// The class file is unreadable or too new, so its frames say "Unknown
			// Source".
			return Optional.empty();
		}
	}

	private static final class SourceVisitor extends ClassVisitor {

		private @Nullable String file;

		SourceVisitor() {
			super(Opcodes.ASM9);
		}

		@Override
		public void visitSource(@Nullable String source, @Nullable String debug) {
			this.file = source;
		}

	}

}
