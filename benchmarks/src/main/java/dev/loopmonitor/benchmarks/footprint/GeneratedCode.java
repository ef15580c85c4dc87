package dev.loopmonitor.benchmarks.footprint;

import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

import org.springframework.asm.ClassWriter;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;

/**
 * Makes an application's classes, so that stacks can have any number of distinct frames.
 */
final class GeneratedCode extends ClassLoader {

	static final String PACKAGE = "com.example.shop.checkout";

	/** With the library frames between them, these fill the 40 lines of a kept stack. */
	private static final int FRAMES = 36;

	private static final int FRAMES_IN_A_RUN = 12;

	private static final String STEP = "java/util/function/IntConsumer";

	private static final AtomicInteger CLASSES = new AtomicInteger();

	/**
	 * Returns code that calls a task beneath as many new frames as a stack keeps. Its
	 * argument chooses the line of each.
	 */
	IntConsumer beneathNewFrames(IntConsumer task, int lines) throws ReflectiveOperationException {
		IntConsumer outer = task;
		for (int i = 1; i <= FRAMES; i++) {
			outer = newCaller("OrderValidationStep", outer, lines);
			// A longer run of application frames would be folded.
			if (i % FRAMES_IN_A_RUN == 0) {
				IntConsumer inner = outer;
				outer = (line) -> new FutureTask<>(Executors.callable(() -> inner.accept(line))).run();
			}
		}
		return outer;
	}

	/** Returns an instance of a new class, which calls the task from one of its lines. */
	IntConsumer newCaller(String prefix, IntConsumer task, int lines) throws ReflectiveOperationException {
		String simpleName = prefix + CLASSES.getAndIncrement();
		String name = PACKAGE.replace('.', '/') + "/" + simpleName;
		ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
		writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", new String[] { STEP });
		// The JVM keeps the file's name for each class that any stack trace has shown.
		// With one file, that cache does not count as the monitor's.
		writer.visitSource("OrderValidationStepsOfShop.java", null);
		writer.visitField(Opcodes.ACC_PUBLIC, "task", "L" + STEP + ";", null, null);
		MethodVisitor constructor = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
		constructor.visitVarInsn(Opcodes.ALOAD, 0);
		constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
		constructor.visitInsn(Opcodes.RETURN);
		constructor.visitMaxs(0, 0);
		writeCalls(writer.visitMethod(Opcodes.ACC_PUBLIC, "accept", "(I)V", null, null), name, lines);
		byte[] bytes = writer.toByteArray();
		Class<?> type = defineClass(null, bytes, 0, bytes.length);
		IntConsumer caller = (IntConsumer) type.getConstructor().newInstance();
		type.getField("task").set(caller, task);
		return caller;
	}

	private static void writeCalls(MethodVisitor method, String owner, int lines) {
		Label[] calls = Stream.generate(Label::new).limit(lines).toArray(Label[]::new);
		method.visitVarInsn(Opcodes.ILOAD, 1);
		method.visitTableSwitchInsn(0, lines - 1, calls[0], calls);
		for (int line = 0; line < lines; line++) {
			method.visitLabel(calls[line]);
			method.visitLineNumber(line + 1, calls[line]);
			method.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
			method.visitVarInsn(Opcodes.ALOAD, 0);
			method.visitFieldInsn(Opcodes.GETFIELD, owner, "task", "L" + STEP + ";");
			method.visitVarInsn(Opcodes.ILOAD, 1);
			method.visitMethodInsn(Opcodes.INVOKEINTERFACE, STEP, "accept", "(I)V", true);
			method.visitInsn(Opcodes.RETURN);
		}
		method.visitMaxs(0, 0);
	}

	static void sleep(int millis) {
		try {
			Thread.sleep(millis);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

}
