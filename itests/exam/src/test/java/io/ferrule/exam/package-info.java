/**
 * Tests that run inside a framework. They use JUnit 4, as Pax Exam does, and know the gateway only
 * through Config Admin, EventAdmin and its protocols. Fixed ports are safe: each class has its own
 * network namespace.
 */
package io.ferrule.exam;
