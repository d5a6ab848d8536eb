server.port: 8080
management.server.port: 8081

spring:
  cloud:
    gateway:
      default-filters:
        - AddResponseHeader=X-Served-By, gateway
      routes:
        # Two instances take turns, and a retry goes to the other one.
        - id: products
          uri: lb://products
          predicates:
            - Path=/api/products/**
          filters:
            - StripPrefix=1
            - Retry=1

        # This service hangs, so its circuit opens and a handler in the gateway answers.
        - id: reviews
          uri: ${REVIEWS_URL:http://127.0.0.1:9003}
          predicates:
            - Path=/api/reviews/{productId}
          filters:
            - SetPath=/reviews/{productId}
            - name: CircuitBreaker
              args:
                name: reviews
                fallbackUri: forward:/no-reviews

        # RequireHeader is the sample's own filter. Each key gets two searches, and then one in ten seconds.
        - id: search
          uri: lb://products
          predicates:
            - Path=/api/search
            - Method=GET
          filters:
            - RequireHeader=X-Api-Key
            - name: RequestRateLimiter
              args:
                key-resolver: header:X-Api-Key
                redis-rate-limiter.replenishRate: 1
                redis-rate-limiter.burstCapacity: 20
                redis-rate-limiter.requestedTokens: 10
            - StripPrefix=1
            - Retry=1

    discovery.client.simple.instances:
      products:
        - uri: ${PRODUCTS_A_URL:http://127.0.0.1:9001}
        - uri: ${PRODUCTS_B_URL:http://127.0.0.1:9002}

resilience4j:
  circuitbreaker.instances.reviews:
    minimum-number-of-calls: 3
    wait-duration-in-open-state: 10s
  timelimiter.instances.reviews:
    timeout-duration: 200ms
