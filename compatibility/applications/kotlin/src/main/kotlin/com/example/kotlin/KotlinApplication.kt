package com.example.kotlin

import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flowOf
import kotlinx.coroutines.flow.map
import org.springframework.boot.autoconfigure.SpringBootApplication
import org.springframework.boot.runApplication
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.RestController

// KotlinTests expects each sleep on the line where it stands.
inline fun <T> slowly(body: () -> T): T {
	Thread.sleep(500)
	return body()
}

@SpringBootApplication(proxyBeanMethods = false)
@RestController
class KotlinApplication {

	@GetMapping("/flow")
	fun flow(): Flow<String> = flowOf(1).map {
		Thread.sleep(500)
		"ok"
	}

	@GetMapping("/inline")
	suspend fun inlined(): String = slowly { "ok" }

	@GetMapping("/scope")
	suspend fun scope(): String = coroutineScope {
		Thread.sleep(500)
		"ok"
	}

}

fun main(args: Array<String>) {
	runApplication<KotlinApplication>(*args)
}
