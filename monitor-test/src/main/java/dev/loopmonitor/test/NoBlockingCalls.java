package dev.loopmonitor.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.api.parallel.Resources;

/**
 * Fails a test if application code makes a blocking call on a watched thread while the
 * test method runs, however short the call is. A blocking call is a sleep, a park, a
 * {@code wait}, a contended lock, a read or write on a socket or a file, or the start of
 * a process. Class loading, Netty's own I/O and console output pass.
 * <p>
 * The calls come from Flight Recorder, with no agent or flag. The test fails if Flight
 * Recorder is unavailable, or if nothing runs on a watched thread.
 * <p>
 * It goes on a method or a class, and the nearest one applies, whole. It can be combined
 * with {@link NoLoopStalls}. Loops are shared, so under parallel execution a class that
 * has it runs alone.
 *
 * @since 0.2.0
 * @see LoopsAssert#doNotBlockDuring
 */
@Target({ ElementType.TYPE, ElementType.METHOD })
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
@ExtendWith(LoopMonitorExtension.class)
@ResourceLock(Resources.GLOBAL)
public @interface NoBlockingCalls {

	/**
	 * The calls to accept. An entry is a culprit's id, a method such as
	 * {@code com.example.Stock#reserve}, or a class. A method or class covers its lambdas
	 * and what it calls.
	 */
	String[] allow() default {};

	/** Whether the test fails if nothing ran on a watched thread. */
	boolean requireActivity() default true;

}
