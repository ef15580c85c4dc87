spring:
  application:
    name: sample

server:
  address: 127.0.0.1
  port: 8080

management:
  endpoints:
    web:
      exposure:
        # The starter exposes nothing by itself.
        include: health, loopmonitor, prometheus

loopmonitor:
  # Shorter than the default of 60s, so that "lastInterval" fills soon.
  interval: 10s

logging:
  pattern:
    # Boot's default pattern leaves out key-value pairs, and so the data of Termite's lines.
    # This one hides only those of the monitor's entries, whose messages repeat them.
    console: "%d{HH:mm:ss.SSS} %5p [%t] %logger{30} : %m %replace(%kvp){'^.* loopmonitor[.].*', ''}%n%wEx"

sample:
  # Whether the sample warms up, and sends itself healthy requests.
  traffic: true
  # The faults that run from the start, as in "price, regex". The page at / starts and stops them.
  faults:
