/** How far a recovery has come, and how long the rest will take. */
package io.hdfsentropy.core.recovery.progress;
