package com.example.kotlin

import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.map
import kotlinx.coroutines.reactor.asCoroutineDispatcher
import kotlinx.coroutines.reactor.awaitSingle
import kotlinx.coroutines.withContext
import org.springframework.boot.autoconfigure.SpringBootApplication
import org.springframework.boot.runApplication
import org.springframework.context.annotation.Bean
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.RestController
import org.springframework.web.reactive.function.server.ServerResponse
import org.springframework.web.reactive.function.server.bodyValueAndAwait
import org.springframework.web.reactive.function.server.coRouter
import reactor.core.publisher.Mono
import reactor.core.scheduler.Schedulers
import java.time.Duration

// KotlinTests finds each sleep by the path beside it. The build of kotlin-edited puts code where a comment has brackets.
const val PAUSE = 300L

// [function]
inline fun <T> slowly(body: () -> T): T {
	Thread.sleep(PAUSE) // /inline
	return body()
}

@SpringBootApplication(proxyBeanMethods = false)
@RestController
class KotlinApplication {

	// [function]

	@GetMapping("/flow")
	fun flow(): Flow<String> {
		// [lambda]
		return flowOf(1).map {
			Thread.sleep(PAUSE) // /flow
			"ok"
		}
	}

	@GetMapping("/inline")
	suspend fun inlined(): String {
		// [lambda]
		return slowly { "ok" }
	}

	@GetMapping("/scope")
	suspend fun scope(): String {
		// [lambda]
		return coroutineScope {
			Thread.sleep(PAUSE) // /scope
			"ok"
		}
	}

	@GetMapping("/async")
	suspend fun concurrent(): String {
		// [lambda]
		return coroutineScope {
			// [lambda]
			async {
				Thread.sleep(PAUSE) // /async
				"ok"
			}.await()
		}
	}

	@GetMapping("/mono")
	fun mono(): Mono<String> = Mono.just("ok").map {
		Thread.sleep(PAUSE) // /mono
		it
	}

	@GetMapping("/delay")
	suspend fun delayed(): String {
		delay(10)
		Thread.sleep(PAUSE) // /delay
		return Thread.currentThread().name
	}

	@GetMapping("/advised")
	suspend fun advised(): String = withContext(Schedulers.parallel().asCoroutineDispatcher()) {
		delay(10)
		Thread.sleep(PAUSE) // /advised
		"ok"
	}

	@GetMapping("/default")
	suspend fun dispatched(): String = withContext(Dispatchers.Default) { Thread.currentThread().name }

	@Bean
	fun routes() = coRouter {
		// [lambda]
		GET("/first") {
			Thread.sleep(PAUSE) // /first
			ServerResponse.ok().bodyValueAndAwait("ok")
		}
		GET("/second") {
			Thread.sleep(PAUSE) // /second
			ServerResponse.ok().bodyValueAndAwait("ok")
		}
		GET("/resumed") {
			Mono.delay(Duration.ofMillis(10)).awaitSingle()
			Thread.sleep(PAUSE) // /resumed
			ServerResponse.ok().bodyValueAndAwait("ok")
		}
		// [route]
	}

}

fun main(args: Array<String>) {
	runApplication<KotlinApplication>(*args)
}
