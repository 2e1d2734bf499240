/** Decides where replicas go and which surplus one is deleted. Start at {@link TargetChooser}. */
package io.hdfsentropy.core.placement;
