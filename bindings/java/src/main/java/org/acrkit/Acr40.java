package org.acrkit;

import androidx.annotation.WorkerThread;

/** The ACR40T's own commands. They need no card. */
public final class Acr40 {
    /** The voltages that the reader tries when it powers a card. */
    public enum Voltages {
        RISING, ONLY_5V, ONLY_3V, ONLY_1V8, FALLING
    }

    /** What the button of an ACR40T-A6 or A7 does. */
    public enum ButtonMode {
        READ, REMOVES_CARD, DISABLED
    }

    private final Card card;

    /** Wraps the reader's slot. */
    public Acr40(ContactCard card) {
        this.card = card;
    }

    /** Reads the firmware's name. */
    @WorkerThread
    public String readFirmware() throws AcrException {
        return card.call(Native::acr40GetFirmware).text();
    }

    /** Reads the voltage sequence. */
    @WorkerThread
    public Voltages readVoltages() throws AcrException {
        return Voltages.values()[card.call(Native::acr40GetVoltages).number()];
    }

    /** Sets the voltage sequence. */
    @WorkerThread
    public void setVoltages(Voltages voltages) throws AcrException {
        card.call(call -> call.acr40SetVoltages(voltages.ordinal()));
    }

    /** Reads what the button does. */
    @WorkerThread
    public ButtonMode readButtonMode() throws AcrException {
        return ButtonMode.values()[card.call(Native::acr40GetButtonMode).number()];
    }

    /** Sets what the button does. */
    @WorkerThread
    public void setButtonMode(ButtonMode mode) throws AcrException {
        card.call(call -> call.acr40SetButtonMode(mode.ordinal()));
    }

    /** Reads whether the button is pressed. Only in the mode {@link ButtonMode#READ}. */
    @WorkerThread
    public boolean readButton() throws AcrException {
        return card.call(Native::acr40GetButton).flag();
    }
}
