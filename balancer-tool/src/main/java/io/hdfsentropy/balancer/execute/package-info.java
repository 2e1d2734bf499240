/**
 * Carries plans out. A {@link Run} gives each nameservice a {@link Turn}, which is a series of
 * {@link Iteration}s.
 */
package io.hdfsentropy.balancer.execute;
