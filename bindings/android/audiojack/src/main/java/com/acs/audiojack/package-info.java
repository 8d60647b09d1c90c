/**
 * The interface of ACS's audio-jack library 1.0.0, over acrkit, for apps that were written against it. It is not made
 * or endorsed by ACS. New apps are better served by {@code org.acrkit}.
 */
package com.acs.audiojack;
