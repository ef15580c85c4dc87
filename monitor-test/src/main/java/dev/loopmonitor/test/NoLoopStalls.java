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
 * Fails a test if code stalls an event loop while the test method runs, or if nothing
 * runs on a watched loop. Time that is no fault of the code is excused: {@code gc},
 * {@code paused}, {@code starved}, {@code class-loading} and {@code unknown}.
 * <p>
 * It goes on a method or a class, and the nearest one applies, whole. Loops are shared,
 * so under parallel execution a class that has it runs alone.
 *
 * @see NoBlockingCalls
 * @see LoopMonitorExtension
 * @see LoopsAssert
 */
@Target({ ElementType.TYPE, ElementType.METHOD })
@Retention(RetentionPolicy.RUNTIME)
@Documented
@Inherited
@ExtendWith(LoopMonitorExtension.class)
@ResourceLock(Resources.GLOBAL)
public @interface NoLoopStalls {

	/**
	 * The length above which a span is a stall, with its unit, as in {@code 20ms} or
	 * {@code 1s}. By default it is the application's, or else 50 ms. Computing in which
	 * no application line is to blame is allowed at least 50 ms, since a framework is
	 * slow until the JVM has compiled it.
	 */
	String threshold() default "";

	/**
	 * The stalls to accept. An entry is a culprit's id, a method such as
	 * {@code com.example.Stock#reserve}, or a class. A method or class covers its lambdas
	 * and what it calls.
	 */
	String[] allow() default {};

	/** Whether the test fails if nothing ran on a watched loop. */
	boolean requireActivity() default true;

}
