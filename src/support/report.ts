/** Tells the user what a command did. Only the command line knows where such a message goes. */
export type Report = (message: string) => void;
