package dev.loopmonitor.loop.internal.stack;

import dev.loopmonitor.loop.stall.Cause;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Classes with the names that Kotlin's compiler gives, before and after an edit. */
class KotlinLambdasTests {

	private final KotlinLambdas lambdas = new KotlinLambdas(getClass().getClassLoader());

	@Test
	void aPlainLambdaCountsOnlyThoseOfItsOwnFunction() {
		assertThat(name(Before.class, "", "find$lambda$0")).isEqualTo(name(After.class, "", "find$lambda$9"));
		assertThat(name(Before.class, "", "find$lambda$2$lambda$1"))
			.isEqualTo(name(After.class, "", "find$lambda$11$lambda$10"))
			.isNotEqualTo(name(After.class, "", "find$lambda$9"));
	}

	@Test
	void aLambdasClassCountsOnlyThoseOfItsOwnKind() {
		assertThat(name(Before.class, "$1", "run")).isEqualTo(name(After.class, "$2", "run"))
			.isNotIn(name(After.class, "$1", "run"), name(After.class, "$3", "run"));
	}

	@Test
	void whatCannotBeLoadedKeepsItsNumbers() {
		assertThat(this.lambdas.stableName(new StackTraceElement("shop.Gone$find$2", "run$lambda$4", "Gone.kt", 1)))
			.isEqualTo("shop.Gone$find$2.run$lambda$4");
	}

	@Test
	void javaKeepsTheIdsThatWereReleased() {
		CulpritIds ids = new CulpritIds(getClass().getClassLoader());
		String type = After.class.getName() + "$2";
		assertThat(ids.of(new Site(new StackTraceElement(type, "run", "After.java", 1), true, null, null), Cause.IO))
			.isEqualTo("c626ef5bc5e");
		assertThat(
				ids.of(new Site(new StackTraceElement("shop.Gone", "lambda$find$7", "Gone.java", 1), true, null, null),
						Cause.IO))
			.isEqualTo("c95dada01c4");
	}

	private String name(Class<?> type, String suffix, String method) {
		return this.lambdas.stableName(new StackTraceElement(type.getName() + suffix, method, "Orders.kt", 1))
			.substring(type.getName().length());
	}

	static class SuspendLambda {

	}

	static class Continuation {

	}

	interface Before {

		Object LAMBDA = new SuspendLambda() {
		};

		void find$lambda$0();

		void find$lambda$2$lambda$1();

	}

	interface After {

		Object CONTINUATION = new Continuation() {
		};

		Object LAMBDA = new SuspendLambda() {
		};

		Object LATER = new SuspendLambda() {
		};

		void added$lambda$0();

		void find$lambda$9();

		void find$lambda$11$lambda$10();

	}

}
