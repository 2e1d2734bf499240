/** Decides how many moves a node may run beside its clients. Start at {@link AdaptivePacer}. */
package io.hdfsentropy.core.pacing;
